package dev.kedge.cardano.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;

/** Reads a network out of its Byron and Shelley genesis. A wrong field is an {@link IllegalArgumentException}. */
record GenesisFiles(JsonNode byron, JsonNode shelley) {
    /** A Byron epoch has 10k slots. */
    private static final int EPOCH_SLOTS_PER_K = 10;

    /** The hash of the Byron genesis as canonical JSON: keys sorted, no white space. */
    Hash hash() {
        ObjectWriter canonical = new ObjectMapper().writer().with(JsonNodeFeature.WRITE_PROPERTIES_SORTED);
        return Hash.of(Uncheck.get(() -> canonical.writeValueAsBytes(byron)));
    }

    Genesis genesis(
            String name, long shelleyEpoch, boolean addressesCarryMagic, InitialState initial, LedgerFiles ledger) {
        // Both files have the magic and k. The node goes by Byron's.
        long magic = whole(byron, "/protocolConsts/protocolMagic", 0);
        Timeline timeline = new Timeline(
                Instant.ofEpochSecond(whole(byron, "/startTime", 0)),
                whole(byron, "/blockVersionData/slotDuration", 1),
                whole(byron, "/protocolConsts/k", 1) * EPOCH_SLOTS_PER_K,
                shelleyEpoch,
                slotMillis(),
                whole(shelley, "/epochLength", 1));
        int networkId = shelley.path("networkId").asText().equals("Mainnet") ? 1 : 0;
        int securityParameter = (int) Math.min(Integer.MAX_VALUE, whole(byron, "/protocolConsts/k", 1));

        List<Genesis.Fund> funds = new ArrayList<>();
        OptionalLong addressMagic = addressesCarryMagic ? OptionalLong.of(magic) : OptionalLong.empty();
        funds.addAll(funds(
                byron.path("avvmDistr"),
                "avvmDistr",
                Base64.getUrlDecoder()::decode,
                key -> ByronAddress.redeem(Base64.getUrlDecoder().decode(key), addressMagic)));
        funds.addAll(funds(
                byron.path("nonAvvmBalances"),
                "nonAvvmBalances",
                key -> byronAddress(key).root(),
                key -> byronAddress(key).address()));
        funds.addAll(funds(
                initial.funds(),
                "initialFunds",
                HexFormat.of()::parseHex,
                key -> new Address(HexFormat.of().parseHex(key))));
        return new Genesis(
                new Network(name, magic, hash(), networkId, securityParameter, timeline),
                funds,
                initial.staking(),
                ShelleyParameters.of(shelley),
                ledger);
    }

    private static List<Genesis.Fund> funds(
            JsonNode balances, String field, Function<String, byte[]> sortKey, Function<String, Address> address) {
        record Sorted(byte[] key, Genesis.Fund fund) {}
        List<Sorted> funds = new ArrayList<>();
        for (Map.Entry<String, JsonNode> entry : balances.properties()) {
            try {
                BigInteger lovelace = new BigDecimal(entry.getValue().asText()).toBigIntegerExact();
                if (lovelace.signum() < 0 || lovelace.bitLength() > Long.SIZE) {
                    throw new ArithmeticException();
                }
                funds.add(new Sorted(
                        sortKey.apply(entry.getKey()), new Genesis.Fund(address.apply(entry.getKey()), lovelace)));
            } catch (IllegalArgumentException | ArithmeticException e) {
                throw new IllegalArgumentException(
                        field + " has an entry that is not an address with its lovelace: " + entry.getKey(), e);
            }
        }
        return funds.stream()
                .sorted(Comparator.comparing(Sorted::key, Arrays::compareUnsigned))
                .map(Sorted::fund)
                .toList();
    }

    private static ByronAddress byronAddress(String base58) {
        return ByronAddress.fromBase58(base58).orElseThrow(IllegalArgumentException::new);
    }

    private long slotMillis() {
        double millis = shelley.path("slotLength").asDouble() * 1000;
        if (millis < 1 || Math.abs(millis - Math.rint(millis)) > 1e-6) {
            throw new IllegalArgumentException("slotLength must be a number of seconds, in whole milliseconds");
        }
        return Math.round(millis);
    }

    private static long whole(JsonNode file, String pointer, long least) {
        long value = file.at(pointer).asLong(-1);
        if (value < least) {
            throw new IllegalArgumentException(pointer.substring(1) + " must be a whole number from " + least + " on");
        }
        return value;
    }
}
