package dev.kedge.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/**
 * A place in a YAML or JSON file. Values are read as the text that was written, so a hash of digits is no number. Errors
 * give the line and never a value, which could be a key pasted in the wrong place.
 *
 * @param path such as {@code keys[0].hide}
 */
record Yaml(Node node, String path) {
    private static final Pattern QUOTABLE = Pattern.compile("[\\w <-]{1,24}");

    /** What is wrong, and on which line. */
    static final class Mistake extends RuntimeException {
        Mistake(long line, String cause) {
            super("line " + line + ": " + cause, null, false, false);
        }
    }

    static Yaml parse(byte[] file) {
        String text = decode(file);
        // JSON may be indented with tabs, and YAML may not.
        String untabbed = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Integer.MAX_VALUE)
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .build();
        try {
            return new Yaml(
                    new Compose(settings)
                            .composeString(untabbed)
                            .orElseThrow(() -> new Mistake(
                                    1, "the file is empty. To let everyone see everything, write `anonymous: {}`.")),
                    "");
        } catch (MarkedYamlEngineException e) {
            throw new Mistake(
                    line(e.getProblemMark()),
                    "this is not valid YAML or JSON: " + e.getProblem().replaceAll("\\S{25,}", "…")
                            + ". Check the brackets and quotes, and indent with spaces.");
        } catch (ReaderException e) {
            throw new Mistake(
                    1
                            + text.codePoints()
                                    .limit(e.getPosition())
                                    .filter(c -> c == '\n')
                                    .count(),
                    "there is a control character. Save the file as plain text, in UTF-8.");
        } catch (YamlEngineException | StackOverflowError e) {
            throw new Mistake(1, "this is not valid YAML or JSON. See docs/access.md for an example.");
        }
    }

    /** Of a mapping, in which each field must be one of these. */
    Map<String, Yaml> fields(String... known) {
        if (!(node instanceof MappingNode mapping)) {
            throw mistake(
                    "must have fields (" + String.join(", ", known) + "), indented below it. For none, write {}.");
        }
        Map<String, Yaml> fields = new HashMap<>();
        for (NodeTuple field : mapping.getValue()) {
            String name = field.getKeyNode() instanceof ScalarNode scalar ? scalar.getValue() : "";
            Yaml at = new Yaml(field.getKeyNode(), path);
            if (!List.of(known).contains(name)) {
                throw at.mistake(
                        "has an unknown field" + (QUOTABLE.matcher(name).matches() ? " `" + name + "`" : "")
                                + ". It takes " + String.join(", ", known) + ".");
            }
            if (fields.put(name, new Yaml(field.getValueNode(), path.isEmpty() ? name : path + "." + name)) != null) {
                throw at.mistake("has `" + name + "` twice. Merge the two.");
            }
        }
        return fields;
    }

    List<Yaml> items() {
        if (!(node instanceof SequenceNode list)) {
            throw mistake("must be a list: [one, two], or lines that start with a dash. For none, write [].");
        }
        return IntStream.range(0, list.getValue().size())
                .mapToObj(i -> new Yaml(list.getValue().get(i), path + "[" + i + "]"))
                .toList();
    }

    /** @param expected what it must be, for the error */
    <T> T value(String expected, Function<String, Optional<T>> parser) {
        String text = node instanceof ScalarNode scalar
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

    Mistake mistake(String cause) {
        return new Mistake(line(node.getStartMark()), (path.isEmpty() ? "the file" : "`" + path + "`") + " " + cause);
    }

    private static long line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1L;
    }

    // Without a byte-order mark, the zero byte beside the first character tells UTF-16.
    private static String decode(byte[] file) {
        int first = file.length < 2 ? 1 : file[0] & 0xff;
        Charset charset = first == 0xfe || first == 0
                ? StandardCharsets.UTF_16BE
                : first == 0xff || (file.length > 1 && file[1] == 0) ? StandardCharsets.UTF_16LE : UTF_8;
        return new String(file, charset).replace("\ufeff", "");
    }
}
