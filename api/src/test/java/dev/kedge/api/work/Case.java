package dev.kedge.api.work;

import dev.kedge.api.support.Http;
import java.util.function.Function;

/**
 * One request whose work is measured.
 *
 * @param prepare makes the calls that lead up to it, which are not measured
 * @param mayBeEmpty whether it may list nothing, as where v1's scan budget ends the page
 * @param growsUntil null if its work must be flat; otherwise the stored data that it waits for
 */
record Case(
        String name,
        Function<Http, Function<Http, Http.Answer>> prepare,
        int status,
        boolean mayBeEmpty,
        String growsUntil) {
    /** A page has this many rows. A {@link BusyChain} has fewer of each rare thing, so a page of those must reach the end of its list. */
    static final int PAGE = 5;

    static Case get(String path) {
        return after(path, unused -> http -> http.get(path));
    }

    static Case post(String path, Object body) {
        return after(path + " " + body, unused -> http -> http.post(path, body));
    }

    static Case after(String name, Function<Http, Function<Http, Http.Answer>> prepare) {
        return new Case(name, prepare, 200, false, null);
    }

    Case answering(int other) {
        return new Case(name, prepare, other, mayBeEmpty, growsUntil);
    }

    Case orNothing() {
        return new Case(name, prepare, status, true, growsUntil);
    }

    Case growingUntil(String stored) {
        return new Case(name, prepare, status, mayBeEmpty, stored);
    }
}
