package dev.kedge.query.cursor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.Position;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.RowKey;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CursorCodecTest {
    @Test
    void theLargestCursorInChainOrderHasAtMost100Characters() {
        ShortPoint last = new ShortPoint(Position.MAX_SLOT, new byte[ShortPoint.HASH_BYTES]);
        RowKey key = new RowKey(Position.of((1L << 32) - 2, 65_535), 65_534);
        ShortPoint usual = new ShortPoint(-1, new byte[ShortPoint.HASH_BYTES]);
        ShortPoint late = new ShortPoint((1L << 35) - 1, new byte[ShortPoint.HASH_BYTES]);
        CursorCodec codec = new CursorCodec(Hash.of(new byte[0]), "context");
        for (Cursor cursor : List.of(
                new Cursor(Cursor.Kind.NEXT, Cursor.Until.FOLLOWED, usual, null, usual, Edge.after(key), 999, 0),
                new Cursor(
                        Cursor.Kind.NEXT,
                        Cursor.Until.FOLLOWED,
                        usual,
                        new Lineage(-1, -1, 7),
                        usual,
                        Edge.after(key),
                        999,
                        0),
                new Cursor(
                        Cursor.Kind.NEXT,
                        Cursor.Until.FOLLOWED,
                        late,
                        new Lineage(Integer.MAX_VALUE, 1, 2),
                        late,
                        Edge.after(RowKey.lastOfSlot(late.slot())),
                        999,
                        0),
                new Cursor(
                        Cursor.Kind.NEXT,
                        Cursor.Until.FOLLOWED,
                        last,
                        null,
                        last,
                        Edge.after(new RowKey(Position.lastOf(Position.MAX_SLOT), 1 << 30)),
                        999,
                        0),
                new Cursor(
                        Cursor.Kind.FOLLOW,
                        Cursor.Until.CALLERS,
                        usual,
                        null,
                        usual,
                        Edge.after(RowKey.lastOfSlot(key.slot())),
                        0,
                        Integer.MAX_VALUE))) {
            String text = codec.encode(cursor);
            assertThat(text).hasSizeLessThanOrEqualTo(100);
            assertThat(codec.decode(text, 0)).usingRecursiveComparison().isEqualTo(cursor);
        }
    }

    @Test
    void noChangedCharacterPassesForAnotherChain() {
        CursorCodec codec = new CursorCodec(Hash.of(new byte[0]), "context");
        CursorCodec ofAnotherGenesis = new CursorCodec(Hash.of(new byte[1]), "another");
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
        ShortPoint point = new ShortPoint(7, new byte[ShortPoint.HASH_BYTES]);
        Edge edge = Edge.after(RowKey.lastOfSlot(7));
        Cursor ofEvents =
                new Cursor(Cursor.Kind.NEXT, Cursor.Until.CHOSEN, point, new Lineage(3, 1, 2), point, edge, 0, 0);
        Cursor ofAState =
                new Cursor(Cursor.Kind.NEXT, Cursor.Until.CHOSEN, point, Lineage.heightAlone(3), point, edge, 0, 0);
        assertThat(refusal(ofAnotherGenesis, codec.encode(ofEvents))).isEqualTo("OTHER_CHAIN");
        for (Cursor cursor : List.of(ofEvents, ofAState, Cursor.restart(0))) {
            String text = codec.encode(cursor);
            for (int at = 0; at < text.length(); at++) {
                for (char other :
                        alphabet.replace(text.substring(at, at + 1), "").toCharArray()) {
                    String changed = text.substring(0, at) + other + text.substring(at + 1);
                    assertThat(refusal(codec, changed)).as(changed).isEqualTo("INVALID_CURSOR");
                }
            }
        }
    }

    private static String refusal(CursorCodec codec, String text) {
        return catchThrowableOfType(Problem.class, () -> codec.decode(text, 0))
                .code()
                .name();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2_160, 32_767, 32_768, Integer.MAX_VALUE})
    void anyNumberOfConfirmationsFitsToo(int confirmations) {
        ShortPoint late = new ShortPoint(Integer.MAX_VALUE, new byte[ShortPoint.HASH_BYTES]);
        Edge edge = Edge.after(RowKey.lastOfSlot(late.slot()));
        CursorCodec codec = new CursorCodec(Hash.of(new byte[0]), "context");
        for (Lineage lineage : List.of(new Lineage(Integer.MAX_VALUE, 1, 2), Lineage.heightAlone(7))) {
            Cursor cursor =
                    new Cursor(Cursor.Kind.NEXT, Cursor.Until.CHOSEN, late, lineage, late, edge, 999, confirmations);
            String text = codec.encode(cursor);
            assertThat(text).hasSizeLessThanOrEqualTo(100);
            Cursor read = codec.decode(text, 0);
            assertThat(read)
                    .usingRecursiveComparison()
                    .ignoringFields("lineage")
                    .isEqualTo(cursor);
            assertThat(read.lineage()).isEqualTo(confirmations <= Short.MAX_VALUE ? lineage : null);
        }
    }
}
