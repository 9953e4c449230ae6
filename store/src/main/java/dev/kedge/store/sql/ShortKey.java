package dev.kedge.store.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.contract.Currency;
import dev.kedge.cardano.contract.CurrencyPair;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.DexEvent;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.OutputRef;
import java.nio.ByteBuffer;

/** A number to index something by that has no id. Two things can share one, so readers check what they find. */
public final class ShortKey {
    private ShortKey() {}

    /** The database's function short_key must give the same number. */
    public static long of(Credential credential) {
        return ByteBuffer.wrap(credential.hash()).getLong();
    }

    /** What the holdings list a reference script under. It is negative, so it is never the id of an asset or a policy. */
    public static long ofHeld(Credential script) {
        return of(script) | Long.MIN_VALUE;
    }

    /** It is the same to someone who names the pair in the other order, for whom a sale is a purchase. */
    public static long of(Dex dex, DexEvent.Kind kind, CurrencyPair pair) {
        return ofOneOrder(dex, kind, pair) + ofOneOrder(dex, kind.reversed(), pair.reversed());
    }

    /** The key of an owner of projected NFTs in one contract. The owner is a key hash in lower-case hex, or empty for a token. */
    public static long ofOwner(Credential contract, String owner) {
        return ofWords(contract.hashHex(), owner);
    }

    public static long of(OutputRef output) {
        return ByteBuffer.wrap(output.tx().bytes()).getLong() ^ output.index();
    }

    public static long of(ActionId action) {
        return ByteBuffer.wrap(action.tx().bytes()).getLong() ^ action.index();
    }

    /** The first seven bytes of a hash, which take eight in a packed entry. */
    public static long startOf(byte[] hash) {
        return ByteBuffer.wrap(hash).getLong() >>> Byte.SIZE;
    }

    private static long ofOneOrder(Dex dex, DexEvent.Kind kind, CurrencyPair pair) {
        return ofWords(dex.toString(), kind.name(), spell(pair.first()), spell(pair.second()));
    }

    private static String spell(Currency currency) {
        AssetId token = currency.token();
        return token == null ? "" : token.hex();
    }

    /** Keys are stored, so the words that make one must never change. */
    private static long ofWords(String... words) {
        return ByteBuffer.wrap(Hash.of(String.join(" ", words).getBytes(UTF_8)).bytes())
                .getLong();
    }
}
