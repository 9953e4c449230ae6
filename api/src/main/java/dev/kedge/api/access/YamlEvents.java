package dev.kedge.api.access;

import dev.kedge.cardano.TextFiles;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** A YAML or JSON file as a stream of events, with each alias replaced by what it names. A tree of a large file would not fit the heap. */
final class YamlEvents {

    /** The events of an anchored value that has not ended yet. */
    private record Recording(Anchor anchor, int depth, List<Event> events) {}

    private final Characters text;
    private final Iterator<Event> parser;
    private final Map<Anchor, List<Event>> anchored = new HashMap<>();
    private final Deque<Recording> recordings = new ArrayDeque<>();
    private Iterator<Event> replay = Collections.emptyIterator();
    private @Nullable Event ahead;
    private int depth;

    YamlEvents(InputStream file) throws IOException {
        text = new Characters(TextFiles.reader(file));
        parser = new Parse(LoadSettings.builder()
                        .setCodePointLimit(Integer.MAX_VALUE)
                        .build())
                .parseReader(text)
                .iterator();
    }

    Event peek() {
        if (ahead == null) {
            ahead = read();
        }
        return ahead;
    }

    Event take() {
        Event event = peek();
        ahead = null;
        return event;
    }

    static long line(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1L;
    }

    static Yaml.Mistake invalid(long line, String cause) {
        return new Yaml.Mistake(
                line,
                "this is not valid YAML or JSON: " + cause
                        + ". Check the brackets and quotes, and indent with spaces.");
    }

    private Event read() {
        boolean replayed = replay.hasNext();
        Event event = replayed ? replay.next() : parse();
        if (event instanceof AliasEvent alias) {
            List<Event> named = anchored.get(alias.getAlias());
            if (named == null) {
                throw invalid(line(event.getStartMark()), "a * names no earlier &");
            }
            replay = named.iterator();
            return read();
        }
        if (!replayed && event instanceof NodeEvent value) {
            value.getAnchor().ifPresent(anchor -> recordings.push(new Recording(anchor, depth, new ArrayList<>())));
        }
        record(event);
        return event;
    }

    private void record(Event event) {
        depth += event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
        recordings.forEach(recording -> recording.events().add(event));
        if (!recordings.isEmpty() && recordings.element().depth() == depth) {
            Recording ended = recordings.pop();
            anchored.put(ended.anchor(), ended.events());
        }
    }

    private Event parse() {
        try {
            return parser.next();
        } catch (MarkedYamlEngineException e) {
            throw invalid(line(e.getProblemMark()), e.getProblem().replaceAll("\\S{25,}", "…"));
        } catch (YamlEngineException e) {
            if (e.getCause() instanceof IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
            throw invalid(text.line, "see the manual for an example");
        }
    }

    /** Refuses a control character with its line, which the parser does not tell, and drops stray byte-order marks. */
    private static final class Characters extends FilterReader {

        private long line = 1;

        Characters(Reader text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int read = super.read(buffer, offset, length);
            int kept = offset;
            for (int at = offset; at < offset + read; at++) {
                char next = buffer[at];
                if (Character.isISOControl(next) && "\t\n\r\u0085".indexOf(next) < 0) {
                    throw new Yaml.Mistake(
                            line, "there is a control character. Save the file as plain text, in UTF-8.");
                }
                line += next == '\n' ? 1 : 0;
                // Files that were joined keep their byte-order marks.
                if (next != '\ufeff') {
                    buffer[kept++] = next;
                }
            }
            return read <= 0 ? read : kept > offset ? kept - offset : read(buffer, offset, length);
        }
    }
}
