package dev.kedge.query.fairness;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A caller who hangs up when the test says so. */
final class NamedCaller implements Caller {
    private final String name;
    private final List<Runnable> actions = new CopyOnWriteArrayList<>();

    NamedCaller(String name) {
        this.name = name;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Watch onHangUp(Runnable action) {
        actions.add(action);
        return () -> actions.remove(action);
    }

    void hangUp() {
        actions.forEach(Runnable::run);
    }
}
