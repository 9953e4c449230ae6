package dev.kedge.cli;

/** A mistake in the options that only shows after they are parsed. It is reported like those that picocli finds. */
final class WrongUsage extends RuntimeException {
    WrongUsage(String message) {
        super(message);
    }
}
