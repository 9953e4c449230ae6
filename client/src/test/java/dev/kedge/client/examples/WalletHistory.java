package dev.kedge.client.examples;

import dev.kedge.client.KedgeClient;
import dev.kedge.client.Listener;
import dev.kedge.client.Transaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Keeps an address's history in a file, across forks and restarts: {@code URL ADDRESS FILE}. */
public final class WalletHistory implements Listener<Transaction> {
    private final Path file;

    /** The position, and then "slot hash" for each transaction. */
    private final List<String> lines = new ArrayList<>();

    private WalletHistory(Path file) throws IOException {
        this.file = file;
        lines.addAll(Files.exists(file) ? Files.readAllLines(file) : List.of(""));
    }

    public static void main(String[] args) throws IOException {
        WalletHistory wallet = new WalletHistory(Path.of(args[2]));
        String stored = wallet.lines.get(0);
        KedgeClient.at(args[0]).transactions().address(args[1]).follow(stored.isEmpty() ? null : stored, wallet);
    }

    @Override
    public void add(List<Transaction> rows, String position) {
        rows.forEach(tx -> lines.add(tx.slot() + " " + tx.hash()));
        save(position);
    }

    @Override
    public void dropAbove(long slot, String position) {
        lines.subList(1, lines.size()).removeIf(line -> Long.parseLong(line.split(" ", 2)[0]) > slot);
        save(position);
    }

    // The rows and the position change together, or not at all.
    private void save(String position) {
        lines.set(0, position);
        try {
            Files.move(Files.write(Path.of(file + ".new"), lines), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
