package dev.kedge.cardano.network;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The networks that need no configuration. */
public enum PublicNetwork {
    MAINNET(
            "5f20df933584822601f9e3f8c024eb5eb252fe8cefb24d1317dc3d432e940ebb",
            "1a3be38bcbb7911969283716ad7aa550250226b76a61fc51cc9a9a35d9276d81",
            208,
            537),
    PREPROD(
            "d4b8de7a11d929a323373cbab6c1a9bdc931beffff11db111cf9d57356ee1937",
            "162d29c4e1cf6b8a84f2d692e67a3ac6bc7851bc3e6e4afe64d15778bed8bd86",
            4,
            181),
    PREVIEW(
            "83de1d7302569ad56cf9139a41e2e11346d4cb4a31c00142557b6ab3fa550761",
            "363498d1024f84bb39d3fa9593ce391483cb40d479b87233f868d6e57c3a400d",
            0,
            743);

    private final String genesisHash;

    /** The bundled Shelley genesis has the same content as the published file, but not always the same bytes. */
    private final String shelleyHash;

    private final int shelleyEpoch;

    private final int version10Epoch;

    PublicNetwork(String genesisHash, String shelleyHash, int shelleyEpoch, int version10Epoch) {
        this.genesisHash = genesisHash;
        this.shelleyHash = shelleyHash;
        this.shelleyEpoch = shelleyEpoch;
        this.version10Epoch = version10Epoch;
    }

    /** The first epoch of protocol version 10, after the Plomin hard fork. */
    public int version10Epoch() {
        return version10Epoch;
    }

    public static Optional<PublicNetwork> withGenesis(Hash hash) {
        return Arrays.stream(values())
                .filter(network -> network.genesisHash.equals(hash.hex()))
                .findFirst();
    }

    public Genesis genesis() {
        Genesis genesis = new GenesisFiles(resource("byron"), resource("shelley"))
                .genesis(toString(), shelleyEpoch, this != MAINNET, InitialState.NONE, ledgerFiles());
        if (!genesis.network().genesisHash().hex().equals(genesisHash)) {
            throw new IllegalStateException("The bundled genesis of " + this + " has the wrong hash");
        }
        return genesis;
    }

    public LedgerFiles ledgerFiles() {
        LedgerFiles.Builder files = new LedgerFiles.Builder(Hash.fromHex(shelleyHash), Era.SHELLEY);
        List.of(Era.SHELLEY, Era.ALONZO, Era.CONWAY).forEach(era -> files.genesis(era, resource(era.toString())));
        return files.build();
    }

    public ShelleyParameters parameters() {
        return requireNonNull(ShelleyParameters.of(resource("shelley")));
    }

    /** The keys that made Shelley's blocks before pools made them all. */
    public Set<Credential> genesisDelegates() {
        Set<Credential> delegates = new HashSet<>();
        resource("shelley")
                .path("genDelegs")
                .forEach(entry -> delegates.add(Credential.key(
                        HexFormat.of().parseHex(entry.path("delegate").asText()))));
        return delegates;
    }

    private JsonNode resource(String era) {
        String name = "store/networks/" + this + "/" + era + "-genesis.json";
        try (InputStream in = requireNonNull(PublicNetwork.class.getResourceAsStream(name), name)) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
