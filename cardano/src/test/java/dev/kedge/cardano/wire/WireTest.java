package dev.kedge.cardano.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.UnknownEraException;
import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The codecs, on the node's own encodings. */
class WireTest {
    private static final BlockReader READER = new BlockReader(21_600);

    private static Span wire(String file) {
        return Span.of(SharedChain.bytes("wire/" + file));
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Byron_EBB", "Byron_regular", "Shelley", "Allegra", "Mary", "Alonzo", "Babbage", "Conway"})
    void aHeaderOnTheWireIsThatOfItsBlock(String name) {
        Span block = wire("Block_" + name + ".cbor").reader().embedded();
        Span header = wire("Header_" + name + ".cbor");
        assertThat(WireHeader.read(header, READER)).isEqualTo(READER.headerOf(block));
        assertThat(WireHeader.read(Span.of(WireHeader.of(block)), READER)).isEqualTo(READER.headerOf(block));
        // A Byron header also carries the node's estimate of the block's size.
        if (!name.startsWith("Byron")) {
            assertThat(hex(WireHeader.of(block))).isEqualTo(header.hex());
        }
        assertThat(hex(new BlockFetch.Body(block).encode()))
                .isEqualTo("8204" + wire("Block_" + name + ".cbor").hex());
    }

    @Test
    void readsADijkstraHeader() {
        assertThat(WireHeader.read(wire("Header_Dijkstra.cbor"), READER))
                .extracting(Header::era, Header::height, Header::slot)
                .containsExactly(Era.DIJKSTRA, 3L, 9L);
    }

    @Test
    void aHeaderOfAnUnknownEraSaysSo() {
        byte[] later = wire("Header_Dijkstra.cbor").copy();
        later[1] = 8;
        assertThatThrownBy(() -> WireHeader.read(Span.of(later), READER))
                .isInstanceOf(UnknownEraException.class)
                .hasMessageContaining("tag 9");
    }

    @ParameterizedTest
    @CsvSource({
        "ntn_shelley_block,SHELLEY,1598400,3480174",
        "ntc_shelley_block,SHELLEY,1598400,3481987",
        "ntn_byron_ebb,BYRON,0,3479284",
        "ntc_byron_main_block,BYRON,,48025"
    })
    void readsAndWritesCapturedMessages(String name, Era era, Long slot, long tipHeight) {
        Span captured = wire("rollforward_" + name + ".hex");
        ChainSync.RollForward message = (ChainSync.RollForward) ChainSync.decode(captured);
        Header header = name.startsWith("ntn")
                ? WireHeader.read(message.content(), READER)
                : READER.read(message.content().reader().embedded()).header();
        assertThat(header.era()).isEqualTo(era);
        if (slot != null) {
            assertThat(header.slot()).isEqualTo(slot);
        }
        assertThat(message.tip().height()).isEqualTo(tipHeight);
        assertThat(hex(message.encode())).isEqualTo(captured.hex());
    }

    @Test
    void writesWhatTheSpecificationSpellsOut() {
        Point point = new Point(24, Hash.fromHex("ab".repeat(32)));
        String spelt = "8218185820" + "ab".repeat(32);
        assertThat(hex(Handshake.Propose.nodeToNode(2).encode())).isEqualTo("8200a2" + "0e8402f500f4" + "0f8402f500f4");
        assertThat(hex(Handshake.Propose.nodeToClient(2).encode())).startsWith("8200a8" + "1980108202f4");
        assertThat(hex(new ChainSync.FindIntersect(List.of(point, Points.ORIGIN)).encode()))
                .isEqualTo("820482" + spelt + "80");
        assertThat(hex(new BlockFetch.RequestRange(point, point).encode())).isEqualTo("8300" + spelt + spelt);
        assertThat(hex(new KeepAlive(false, 258).encode())).isEqualTo("8200190102");
    }
}
