package dev.kedge.cli;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.TextFiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a file with one key a line, as editors and spreadsheets save it. */
final class MatchFile {
    /** No key has any of these, so they can only stand around one: spaces, invisible marks, quotes and empty cells. */
    private static final Pattern PADDING = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\x1a\"'“”‘’,;]+");

    private MatchFile() {}

    /** Refuses a file with no key, since one that a script failed to fill must not start a full index. */
    static List<TypedKey> read(Path file) {
        List<TypedKey> keys = new ArrayList<>();
        try (InputStream in = Files.newInputStream(file);
                BufferedReader lines = TextFiles.reader(in)) {
            int number = 1;
            for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
                String source = "Line " + number + " of " + file;
                if (line.indexOf('\0') >= 0) {
                    throw new KedgeException(source + " is not plain text. Save the file in UTF-8.");
                }
                PADDING.splitAsStream(line.replaceFirst("(?s)#.*", ""))
                        .filter(word -> !word.isEmpty())
                        .forEach(word -> keys.add(new TypedKey(word, source)));
            }
        } catch (IOException e) {
            String cause = e instanceof NoSuchFileException
                    ? "there is no such file"
                    : e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
            throw new KedgeException(
                    "Cannot read --match-file " + file + ": " + cause + ". Give a text file with one key a line.", e);
        }
        if (keys.isEmpty()) {
            throw new KedgeException(
                    file + " has no key. Write one a line, or leave --match-file out for a full index.");
        }
        return keys;
    }
}
