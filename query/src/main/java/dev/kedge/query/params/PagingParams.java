package dev.kedge.query.params;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.chain.BlockName;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters that every list takes. */
public final class PagingParams {
    public static final int MAX_LIMIT = 1_000;

    public static final int DEFAULT_LIMIT = 100;
    public static final int MAX_OFFSET_ROWS = 1_000;

    private static final String SOME_BLOCK = "c72591049e8b4fdcc4202397cbfb1b059fa84469c2a4e9f2c52887c7511ee143";
    private static final String TIME_FORMS =
            "ISO 8601 (2024-05-01T12:00:00Z, or a date for that whole UTC day), Unix seconds in 9 to 11 digits, or milliseconds in 12 or 13";

    /** A block, or a transaction in it. */
    public record After(Hash block, @Nullable Hash tx) {
        static Optional<After> parse(String text) {
            String[] parts = text.split(":", 2);
            return Typed.hash(parts[0])
                    .flatMap(block -> parts.length == 1
                            ? Optional.of(new After(block, null))
                            : Typed.hash(parts[1]).map(tx -> new After(block, tx)));
        }

        @Override
        public String toString() {
            return tx == null ? block.hex() : block + ":" + tx;
        }
    }

    public static final Param<Long> LIMIT = Param.number(
            "limit",
            "Rows to a page; " + DEFAULT_LIMIT + " by default. It may change from page to page.",
            1,
            MAX_LIMIT);
    public static final Param<String> CURSOR = Param.text(
            "cursor",
            "A cursor from an earlier page, sent with the same filters, range and sort.",
            "AfAAAAAAABHMPMclkQSei0_cxCAjl8v7GwUAAAAPQmNJFhsH_lrxleG0ulNkSTAk",
            "a cursor",
            Optional::of);
    public static final Param<BlockName> UNTIL = Param.text(
            "until",
            "A block's hash or height: answer as of that block. By default, the tip when the walk starts.",
            SOME_BLOCK,
            BlockName.FORMS,
            BlockName::parse);
    public static final Param<Long> CONFIRMATIONS = Param.number(
            "confirmations",
            "Without `until`: stay this many blocks below the tip. A cursor carries it; a value beside a cursor replaces the cursor's.",
            0,
            Integer.MAX_VALUE);
    public static final Param<After> AFTER = Param.text(
                    "after",
                    "BLOCK or BLOCK:TX: only what comes later on the chain, whatever the sort.",
                    SOME_BLOCK,
                    "a block's hash, or that and a transaction's with a colon between them",
                    After::parse)
            .advising("To start from a slot or a time, use `fromSlot` or `fromTime`; to go on from a page, `cursor`.");
    public static final Param<Long> FROM_SLOT =
            Param.number("fromSlot", "The first slot to include.", Point.GENESIS_SLOT, Long.MAX_VALUE);
    public static final Param<Long> TO_SLOT =
            Param.number("toSlot", "The last slot to include.", Point.GENESIS_SLOT, Long.MAX_VALUE);
    public static final Param<Instant> FROM_TIME = Param.text(
            "fromTime", "The first moment to include: " + TIME_FORMS + ".", "2024-05-01", TIME_FORMS, Times::start);
    public static final Param<Instant> TO_TIME = Param.text(
            "toTime", "The last moment to include: " + TIME_FORMS + ".", "2024-05-31", TIME_FORMS, Times::end);
    public static final Param<Long> PAGE = Param.number(
            "page",
            "Offset paging from 1, within the first " + MAX_OFFSET_ROWS + " rows. Go on from there with its cursors.",
            1,
            MAX_OFFSET_ROWS);
    public static final Param<Boolean> COUNT = Param.flag(
                    "count", "Adds `count`, which counts no further than 1,000 rows or the scan budget.")
            .advising("For the rows to a page, use `limit`.");
    public static final Param<Long> WAIT = Param.number(
            "wait", "With a follow cursor: hold the request up to this many seconds, until there is news.", 0, 60);

    private PagingParams() {}

    public static Param<String> sort(List<String> fields) {
        Param<String> choice = Param.choice(
                "sort",
                "Fields to sort by, with - for descending. Chain position breaks ties. Nulls come last ascending, first descending.",
                fields.stream().flatMap(field -> Stream.of(field, "-" + field)).toList());
        return choice.repeated()
                .advising("Put - before a field for descending, as in sort=-" + fields.get(0) + " for newest first.");
    }

    /** The paging parameters of a list with these sort fields. */
    public static List<Param<?>> all(List<String> sorts) {
        return List.of(
                sort(sorts),
                LIMIT,
                CURSOR,
                UNTIL,
                CONFIRMATIONS,
                AFTER,
                FROM_SLOT,
                TO_SLOT,
                FROM_TIME,
                TO_TIME,
                PAGE,
                COUNT,
                WAIT);
    }
}
