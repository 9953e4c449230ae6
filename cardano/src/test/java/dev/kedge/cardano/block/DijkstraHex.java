package dev.kedge.cardano.block;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;
import java.util.Map;

/** Writes Dijkstra blocks from CBOR in hex, right or not. Spaces are ignored, and a $NAME stands for a common item. */
final class DijkstraHex {
    static final String KEY = "aa".repeat(28);
    static final String SCRIPT = "bb".repeat(28);

    /** The protocol version, and the two fields for Leios. */
    static final String[] HEADER_END = {"820c00", "f4", "f6"};

    private static final Map<String, String> ITEMS = Map.of(
            "$KEY", "581c" + KEY,
            "$SCRIPT", "581c" + SCRIPT,
            "$HASH", "5820" + "cc".repeat(32),
            "$ADDRESS", "581d60" + KEY,
            "$ACCOUNT", "581de0" + KEY,
            "$RAW", KEY,
            "$URL", "82 6175 5820" + "dd".repeat(32),
            "$HALF", "d81e 82 01 02",
            "$BLS", "82 5860" + "01".repeat(96) + "5830" + "02".repeat(48));

    private DijkstraHex() {}

    static byte[] bytes(String hex) {
        String plain = hex;
        for (Map.Entry<String, String> item : ITEMS.entrySet()) {
            plain = plain.replace(item.getKey(), item.getValue());
        }
        return HexFormat.of().parseHex(plain.replace(" ", ""));
    }

    /** A transaction's body with one input, no output, a fee and these fields. */
    static String body(String... fields) {
        return "bf 00 d90102 81 82 $HASH 00  01 80  02 07" + String.join("", fields) + "ff";
    }

    static String tx(String body, String witnesses, String auxiliaryData) {
        return "83" + body + witnesses + auxiliaryData;
    }

    static String paying(String output) {
        return tx("a3 00 80 01 81" + output + "02 07", "a0", "f6");
    }

    static String embedded(String hex) {
        return HexFormat.of().formatHex(new CborWriter().embedded(bytes(hex)).toBytes());
    }

    static Span blockOf(String transaction) {
        return block("84 f6 81" + transaction + "f6 f6", HEADER_END);
    }

    /** Makes a block at slot 99 whose header has the right hash of this body. */
    static Span block(String body, String... headerEnd) {
        byte[] bodyBytes = bytes(body);
        return Span.of(new CborWriter()
                .raw(bytes("82 08 82 82"))
                .array(9 + headerEnd.length)
                .raw(bytes("05 1863 $HASH $HASH $HASH 82 40 40"))
                .number(bodyBytes.length)
                .bytes(Hash.of(bodyBytes))
                .raw(bytes("84 $HASH 03 00 40" + String.join("", headerEnd) + "40"))
                .raw(bodyBytes)
                .toBytes());
    }
}
