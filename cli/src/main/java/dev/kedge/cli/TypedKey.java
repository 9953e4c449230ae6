package dev.kedge.cli;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.network.Network;
import dev.kedge.query.Problem;
import java.util.Optional;

/**
 * A key to match, as it was written.
 *
 * @param source where, for a message
 */
record TypedKey(String text, String source) {
    private static final int BASE_ADDRESS_SIZE = 1 + 2 * Credential.HASH_SIZE;

    /** Throws an {@link IllegalArgumentException} that says what is wrong with it. */
    Bytes on(Network network) {
        if (text.matches("(?is).*_x?sk1.*")) {
            throw new IllegalArgumentException(
                    source + " has a signing key. Keep it secret, and give its address or its verification key.");
        }
        Optional<Owner> owner = Owner.parse(text);
        Optional<AssetId> asset = AssetId.parse(text);
        if (owner.isPresent() && (asset.isEmpty() || isSurelyNoAsset(owner.get()))) {
            Address address = owner.get().spelledAs();
            if (address != null && !network.accepts(address)) {
                throw wrong("an address of another network than " + network.name() + ". Check it, and --network.");
            }
            return owner.get().keys().get(0);
        }
        return asset.map(AssetId::fingerprint)
                .or(() -> Typed.bech32(text, "asset", Fingerprint.SIZE).map(Fingerprint::new))
                .orElseThrow(
                        () -> wrong(
                                "not a key. Give an address, a stake address, a credential, a policy id, POLICY.NAME in hex or asset1…, whole and with its checksum right."));
    }

    /** In hex, a policy and a name can pass for an address with trailing bytes, so an address must have its usual size. */
    private static boolean isSurelyNoAsset(Owner owner) {
        Address address = owner.spelledAs();
        if (address == null || address.isByron()) {
            return true;
        }
        int size = address.payment() != null && address.stake() != null ? BASE_ADDRESS_SIZE : 1 + Credential.HASH_SIZE;
        return address.bytes().length == size && address.networkId() <= 1;
    }

    private IllegalArgumentException wrong(String what) {
        return new IllegalArgumentException(source + " has " + Problem.quote(text) + ", which is " + what);
    }
}
