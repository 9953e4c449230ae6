package dev.kedge.simulator.chain;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;

/** Text for names and metadata. */
final class Words {
    private static final List<String> ADJECTIVES = List.of(
            "Amber",
            "Brisk",
            "Calm",
            "Coral",
            "Drifting",
            "Foggy",
            "Golden",
            "Hidden",
            "Iron",
            "Jade",
            "Lunar",
            "Northern",
            "Quiet",
            "Salty",
            "Silver",
            "Stormy");
    private static final List<String> NOUNS = List.of(
            "Anchor", "Beacon", "Buoy", "Compass", "Gull", "Harbour", "Keel", "Kelp", "Lantern", "Mast", "Otter",
            "Pearl", "Reef", "Sail", "Tide", "Whale");
    private static final String BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";

    private Words() {}

    static String adjective(Dice dice) {
        return dice.any(ADJECTIVES);
    }

    static String noun(Dice dice) {
        return dice.any(NOUNS);
    }

    /** A phrase stays within the 64 bytes that a metadatum may have. */
    static String phrase(Dice dice) {
        return adjective(dice) + " " + noun(dice) + " of the " + adjective(dice) + " " + noun(dice);
    }

    static String ipfsLink(Dice dice) {
        StringBuilder link = new StringBuilder("ipfs://Qm");
        for (int i = 0; i < 44; i++) {
            link.append(BASE58.charAt(dice.below(BASE58.length())));
        }
        return link.toString();
    }

    /** A link with the hash of what it names, as pools and governance use it. */
    static byte[] anchor(Dice dice, String urlEnding) {
        return new CborWriter()
                .array(2)
                .text(ipfsLink(dice) + urlEnding)
                .bytes(dice.bytes(Hash.SIZE))
                .toBytes();
    }

    static byte[] anchorOrNull(Dice dice) {
        return dice.chance(0.5) ? anchor(dice, "") : new CborWriter().nil().toBytes();
    }
}
