package dev.kedge.cardano.block;

import static dev.kedge.cardano.block.DijkstraHex.*;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.cbor.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What stops indexing in a Dijkstra block, and the reason that it gives. */
class UnsupportedDijkstraTest {
    private static final BlockReader READER = new BlockReader(21_600);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            84 f6 80 82 40 40 f6 | block body: a Leios certificate
            84 f6 80 f6 40       | block body: a Peras certificate
            85 f6 80 f6 f6 f6    | block body: an array has more items
            83 80 f6 f6          | block body: expected array
            84 8100 80 f6 f6     | a failed transaction that it does not hold
            """)
    void inTheBlocksBody(String body, String cause) {
        assertStops(block(body, HEADER_END), cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            820c00,f5,f6    | header: a Leios certificate
            820c00,f4,f6,00 | header: an array has more items
            820c00,f4       | header: an array has too few items
            820c00,f4,8100  | header: expected bytes
            820e00,f4,f6    | header: protocol version: 14 is unknown
            """)
    void inTheHeaderWhateverTheBodysHash(String headerEnd, String cause) {
        byte[] block = block("84 f6 80 f6 f6", headerEnd.split(",")).copy();
        assertStops(Span.of(block), cause);
        block[block.length - 4] = (byte) 0x80;
        assertStops(Span.of(block), cause);
    }

    @Test
    void aHeaderThatDoesNotEvenTellItsSlot() {
        assertThatThrownBy(() -> READER.header(Era.DIJKSTRA, false, Span.of(bytes("82 a0 40"))))
                .isInstanceOf(UnsupportedBlockException.class)
                .hasMessageContaining("header: expected array");
    }

    @Test
    void theConsensusSpecimenWhichStillHasSegments() {
        Span specimen =
                Span.of(SharedChain.bytes("wire/Block_Dijkstra.cbor")).reader().embedded();
        assertStops(specimen, "more parts than a header and a body");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            17 81 83 a2 0080 0180 a0 f6               | sub-transactions
            1819 a1 $ACCOUNT 05                       | direct deposits
            181c 00                                   | field 28 is unknown
            06 00                                     | field 6 is unknown
            02 08                                     | field 2 is repeated
            0d 81 83 $HASH 00 00                      | collateral: an array has more items
            0d d90103 80                              | collateral: tag 259 is unknown
            05 a1 $ADDRESS 05                         | withdrawals: an address with the header 0x60
            05 a1 $ACCOUNT 82 05 a0                   | withdrawals: expected unsigned
            09 a1 $KEY a1 40 c2 4101                  | mint: tag 2 is unknown
            0e 81 8202 $KEY                           | guards: credential: kind 2 is unknown
            0e 81 $HASH                               | guards: expected 28 bytes
            10 a3 00 $ADDRESS 01 05 04 00             | collateral return: field 4 is unknown
            04 81 82 00 8200 $KEY                     | certificates: kind 0 is unknown
            04 81 82 13 8200 $KEY                     | certificates: kind 19 is unknown
            04 81 84 07 8200 $KEY 05 05               | certificates: an array has more items
            04 81 83 09 8200 $KEY 8104                | certificates: DRep: kind 4 is unknown
            04 81 84 03 $KEY $HASH 80                 | certificates: an array has too few items
            13 a1 8205 $KEY a0                        | votes: voter: 5 is unknown
            13 a1 8204 $KEY a1 82 $HASH 00 82 03 f6   | votes: choice: 3 is unknown
            14 81 84 05 $ACCOUNT 8107 $URL            | proposals: action: kind 7 is unknown
            14 81 84 05 $ACCOUNT 8400f6a1182800f6 $URL | proposals: action: parameters: field 40 is unknown
            181a a1 $ACCOUNT 05                       | balance intervals: credential: expected array
            """)
    void inATransactionsBodyEvenIfItFailed(String field, String cause) {
        String transactions = "82" + tx(body(), "a0", "f6") + tx(body(field), "a0", "f6");
        for (String failed : new String[] {"f6", "8101"}) {
            assertStops(block("84" + failed + transactions + "f6 f6", HEADER_END), "index 1: body: " + cause);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            84 $ADDRESS 05 $HASH 00                    | an array has more items
            82 $ADDRESS 83 05 a0 00                    | value: an array has more items
            82 $ADDRESS 82 05 a1 $KEY a1 40 20         | value: expected unsigned
            82 581d 90 $RAW 05                         | an address with the header 0x90
            82 581d 68 $RAW 05                         | an address with the header 0x68
            82 581e 60 $RAW 00 05                      | an address with the header 0x60 and 30 bytes
            82 $ACCOUNT 05                             | an address with the header 0xe0
            82 40 05                                   | an address with the header 0x00 and 0 bytes
            a1 00 $ADDRESS                             | field 1 is missing
            a3 00 $ADDRESS 01 05 02 82 02 00           | datum: kind 2 is unknown
            a3 00 $ADDRESS 01 05 02 82 01 d818 42 0000 | datum: something follows
            a3 00 $ADDRESS 01 05 03 d818 43 820540     | reference script: kind 5 is unknown
            a3 00 $ADDRESS 01 05 03 d818 44 82008107   | reference script: native script: kind 7 is unknown
            """)
    void inAnOutput(String output, String cause) {
        assertStops(blockOf(paying(output)), "body: outputs: " + cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a1 08 81 40                  | f6              | witnesses: field 8 is unknown
            a1 05 a1 820700 82 00 820102 | f6              | witnesses: redeemers: purpose: 7 is unknown
            a1 05 81 84 00 00 00 820102  | f6              | witnesses: redeemers: expected map
            a1 01 81 8201 81 8207 $KEY   | f6              | witnesses: native script: kind 7 is unknown
            a1 01 81 8301 80 $KEY        | f6              | witnesses: native script: an array has more items
            a0                           | d90103 a1 06 80 | auxiliary data: field 6 is unknown
            a0                           | d90104 a0       | auxiliary data: tag 260 is unknown
            a0                           | 83 a0 80 80     | auxiliary data: an array has more items
            """)
    void inWitnessesOrAuxiliaryData(String witnesses, String auxiliaryData, String cause) {
        assertStops(blockOf(tx(body(), witnesses, auxiliaryData)), cause);
    }

    @Test
    void aTransactionWithAFlagOfValidity() {
        assertStops(blockOf("84" + body() + "a0 f5 f6"), "index 0: auxiliary data: expected map");
        assertStops(blockOf("84" + body() + "a0 f6 f4"), "index 0: an array has more items");
    }

    private static void assertStops(Span block, String cause) {
        Header header = READER.headerOf(block);
        assertThatThrownBy(() -> READER.read(block))
                .isInstanceOf(UnsupportedBlockException.class)
                .hasMessageContainingAll(header.hash() + " at slot " + header.slot(), cause, "Upgrade Kedge");
    }
}
