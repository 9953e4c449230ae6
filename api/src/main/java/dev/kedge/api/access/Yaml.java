package dev.kedge.api.access;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.events.DocumentStartEvent;
import org.snakeyaml.engine.v2.events.MappingEndEvent;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.events.SequenceEndEvent;
import org.snakeyaml.engine.v2.events.SequenceStartEvent;
import org.snakeyaml.engine.v2.events.StreamEndEvent;

/**
 * The next value of a YAML or JSON file, to be read once. Values are read as the text that was written, so a hash of digits
 * is no number. Errors give the line and never a value, which could be a key pasted in the wrong place.
 */
public final class Yaml {
    private static final Pattern QUOTABLE = Pattern.compile("[\\w <-]{1,24}");

    /** A mistake in the file. Its message has the line and the cause. */
    public static final class Mistake extends RuntimeException {
        Mistake(long line, String cause) {
            super("line " + line + ": " + cause, null, false, false);
        }
    }

    /** A field that a mapping may have, and after {@link #fields} what it held. */
    public static final class Field<T> {
        private final String name;
        private final Function<Yaml, T> reader;
        private @Nullable T value;

        public Field(String name, Function<Yaml, T> reader) {
            this.name = name;
            this.reader = reader;
        }

        public @Nullable T orNull() {
            return value;
        }

        public T or(T otherwise) {
            return value == null ? otherwise : value;
        }

        public T requiredIn(Yaml mapping) {
            if (value == null) {
                throw mapping.mistake("lacks `" + name + "`. Add it.");
            }
            return value;
        }

        private void read(Yaml given) {
            value = reader.apply(given);
        }
    }

    private final YamlEvents events;
    /** The way to this value from the top of the file, such as {@code keys[0].hide}. */
    private final String path;

    private final long line;

    private Yaml(YamlEvents events, String path) {
        this.events = events;
        this.path = path;
        line = YamlEvents.line(events.peek().getStartMark());
    }

    /** The advice is for a file that is empty. */
    public static <T> T read(InputStream file, String advice, Function<Yaml, T> reader) throws IOException {
        YamlEvents events = new YamlEvents(file);
        events.take();
        if (!(events.take() instanceof DocumentStartEvent)) {
            throw new Mistake(1, "the file is empty. " + advice);
        }
        T content = reader.apply(new Yaml(events, ""));
        events.take();
        if (!(events.peek() instanceof StreamEndEvent)) {
            throw YamlEvents.invalid(YamlEvents.line(events.peek().getStartMark()), "a second document starts");
        }
        return content;
    }

    /** Reads a mapping, in which each field must be one of these. */
    public void fields(List<Field<?>> known) {
        if (!(events.take() instanceof MappingStartEvent)) {
            throw mistake("must have fields (" + names(known) + "), indented below it. For none, write {}.");
        }
        while (!(events.peek() instanceof MappingEndEvent)) {
            Yaml key = new Yaml(events, path);
            String name = events.take() instanceof ScalarEvent scalar ? scalar.getValue() : "";
            Field<?> field = known.stream()
                    .filter(candidate -> candidate.name.equals(name))
                    .findFirst()
                    .orElseThrow(() -> key.mistake(
                            "has an unknown field" + (QUOTABLE.matcher(name).matches() ? " `" + name + "`" : "")
                                    + ". It takes " + names(known) + "."));
            if (field.value != null) {
                throw key.mistake("has `" + name + "` twice. Merge the two.");
            }
            field.read(new Yaml(events, path.isEmpty() ? name : path + "." + name));
        }
        events.take();
    }

    public void forEachItem(Consumer<Yaml> reader) {
        if (!(events.take() instanceof SequenceStartEvent)) {
            throw mistake("must be a list: [one, two], or lines that start with a dash. For none, write [].");
        }
        for (int i = 0; !(events.peek() instanceof SequenceEndEvent); i++) {
            reader.accept(new Yaml(events, path + "[" + i + "]"));
        }
        events.take();
    }

    /** Reads one value. The error for a bad one says what was {@code expected}. */
    public <T> T value(String expected, Function<String, Optional<T>> parser) {
        String text = events.take() instanceof ScalarEvent scalar
                ? scalar.getValue().replace('\u00a0', ' ').strip()
                : "";
        if (text.indexOf('\ufffd') >= 0) {
            throw mistake("has a character that is not UTF-8. Save the file in UTF-8.");
        }
        return Optional.of(text)
                .filter(given -> !given.isEmpty())
                .flatMap(parser)
                .orElseThrow(() -> mistake("must be " + expected + "."));
    }

    public long line() {
        return line;
    }

    public Mistake mistake(String cause) {
        return new Mistake(line, (path.isEmpty() ? "the file" : "`" + path + "`") + " " + cause);
    }

    private static String names(List<Field<?>> fields) {
        return fields.stream().map(field -> field.name).collect(Collectors.joining(", "));
    }
}
