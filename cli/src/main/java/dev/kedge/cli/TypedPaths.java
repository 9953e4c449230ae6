package dev.kedge.cli;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads paths as people type them. No shell expands the ~ in {@code --data-dir=~/kd}, or in a unit file's variable. */
record TypedPaths(String home) implements ITypeConverter<Path> {
    static TypedPaths of(Map<String, String> environment) {
        String home = environment.getOrDefault("HOME", "");
        return new TypedPaths(home.isEmpty() ? System.getProperty("user.home") : home);
    }

    /** Words the error for a path that Java cannot hand to the system. */
    static String explain(InvalidPathException unusable) {
        return "The path " + unusable.getInput()
                + " has a character that this locale cannot write. Start Kedge with LC_ALL=C.UTF-8.";
    }

    @Override
    public Path convert(String text) {
        try {
            Path literal = Path.of(text);
            // A folder that really has this name may hold an index.
            if (!text.startsWith("~") || Files.exists(literal)) {
                return literal;
            }
            if (!text.equals("~") && !text.startsWith("~/")) {
                throw new TypeConversionException(
                        "Kedge does not look up the home of another user. Write out the path of " + text + ".");
            }
            return Path.of(home + text.substring(1));
        } catch (InvalidPathException e) {
            throw new TypeConversionException(explain(e));
        }
    }
}
