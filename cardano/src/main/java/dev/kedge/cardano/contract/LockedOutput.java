package dev.kedge.cardano.contract;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An output of the projected-NFT contract, with what its datum says.
 *
 * @param unlockedFrom null unless it is unlocking, as the deadline is
 */
public record LockedOutput(
        Output output,
        Hash datumHash,
        @Nullable Credential owner,
        @Nullable OutputRef unlockedFrom,
        @Nullable BigInteger deadline) {
    private static final int OWNED_BY_KEY = 0;
    private static final int OWNED_BY_NFT = 1;
    private static final int OWNED_BY_RECEIPT = 2;
    private static final int LOCKED = 0;
    private static final int UNLOCKING = 1;

    /** Empty unless it is at the script, with an inline datum of the contract's. */
    public static Optional<LockedOutput> of(Output output, Credential script) {
        Span datum = output.datum();
        return datum != null && script.equals(output.address().payment())
                ? DataPart.tryReading(() -> read(output, Hash.of(datum), DataPart.of(datum)))
                : Optional.empty();
    }

    public boolean isUnlocking() {
        return unlockedFrom != null;
    }

    /** Finds the created outputs that could be the rest of this one: they have its datum, and all of its assets that were not unlocked. */
    List<LockedOutput> possibleRemainders(OutputRef own, List<LockedOutput> created) {
        Map<AssetId, BigInteger> left = new HashMap<>(output.assets());
        created.stream()
                .filter(other -> own.equals(other.unlockedFrom))
                .forEach(unlocked -> unlocked.output
                        .assets()
                        .forEach((asset, quantity) -> left.merge(asset, quantity.negate(), BigInteger::add)));
        left.values().removeIf(quantity -> quantity.signum() <= 0);
        return created.stream()
                .filter(other -> other.datumHash.equals(datumHash) && left.equals(other.output.assets()))
                .toList();
    }

    private static boolean isOwner(DataPart owner) {
        return switch (owner.constructor()) {
            case OWNED_BY_KEY -> owner.at(0).bytes().length == Credential.HASH_SIZE;
            case OWNED_BY_NFT -> owner.currency().token() != null;
            case OWNED_BY_RECEIPT -> owner.at(0).bytes().length <= AssetId.MAX_NAME_SIZE;
            default -> false;
        };
    }

    private static Optional<LockedOutput> read(Output output, Hash datumHash, DataPart datum) {
        if (!isOwner(datum.at(0))) {
            return Optional.empty();
        }
        Credential owner = datum.at(0).constructor() == OWNED_BY_KEY
                ? Credential.key(datum.at(0, 0).bytes())
                : null;
        DataPart status = datum.at(1);
        return switch (status.constructor()) {
            case LOCKED -> Optional.of(new LockedOutput(output, datumHash, owner, null, null));
            case UNLOCKING -> {
                OutputRef from = new OutputRef(
                        new Hash(status.at(0, 0, 0).bytes(Hash.SIZE)),
                        status.at(0, 1).index());
                yield Optional.of(new LockedOutput(
                        output, datumHash, owner, from, status.at(1).unsigned64()));
            }
            default -> Optional.empty();
        };
    }
}
