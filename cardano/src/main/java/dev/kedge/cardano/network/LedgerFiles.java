package dev.kedge.cardano.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import java.util.List;
import org.apache.commons.io.function.Uncheck;

/**
 * What the ledger needs of a network's genesis files, as the one JSON text that an index stores. It is read only when a ledger
 * starts, so a file that lacks something stops the ledger and not the indexing.
 */
public record LedgerFiles(String json) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Gathers the parts. */
    public static final class Builder {
        private final ObjectNode parts = JSON.createObjectNode();

        /**
         * @param shelleyHash of the Shelley genesis file's bytes
         * @param firstEra the latest era that the configuration starts together with Shelley
         */
        public Builder(Hash shelleyHash, Era firstEra) {
            parts.put("shelleyHash", shelleyHash.hex()).put("firstEra", firstEra.number());
        }

        /** Adds an era's genesis, without the large sections that {@link #section} takes or that the genesis block holds. */
        public Builder genesis(Era era, JsonNode file) {
            ObjectNode kept = parts.putObject(era.toString());
            file.properties().forEach(field -> kept.set(field.getKey(), field.getValue()));
            kept.remove(List.of("initialFunds", "staking", "delegs", "initialDReps", "extraConfig"));
            return this;
        }

        public Builder genesis(Era era, String file) {
            return genesis(era, Uncheck.get(() -> JSON.readTree(file)));
        }

        /** Notes why an era's genesis could not be read. */
        Builder unreadable(Era era, String cause) {
            parts.put(era.toString(), cause);
            return this;
        }

        /** Adds stakePools, stakeCredentials, delegs, initialDReps or costModels, as a private network starts with them. */
        public Builder section(String name, JsonNode content) {
            if (!content.isMissingNode()) {
                parts.set(name, content);
            }
            return this;
        }

        public LedgerFiles build() {
            return new LedgerFiles(parts.toString());
        }
    }

    /** A missing or wrong field is an {@link IllegalArgumentException} that names it. */
    public LedgerGenesis read() {
        return new LedgerGenesisReader(new GenesisField("", Uncheck.get(() -> JSON.readTree(json)))).genesis();
    }
}
