package dev.kedge.cardano.plutus;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Steps;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads {@code plutus_data} of the ledger's CDDL. */
record PlutusDataReader(CborReader in, Steps steps) {
    private static final int POSITIVE_BIGNUM = 2;
    private static final int NEGATIVE_BIGNUM = 3;
    private static final int ANY_CONSTRUCTOR = 102;

    /** Constructors 0 to 6 have the tags from here, and 7 to 127 those from {@link #CONSTRUCTOR_7}. */
    private static final int CONSTRUCTOR_0 = 121;

    private static final int CONSTRUCTOR_7 = 1280;

    static PlutusData read(CborReader in, int maxDepth) {
        List<PlutusData> root = new ArrayList<>(1);
        Steps.run(steps -> root.add(new PlutusDataReader(in, steps).start(maxDepth)));
        return root.get(0);
    }

    /** Returns a value whose lists are still empty. The steps that it adds fill them. */
    private PlutusData start(int levelsLeft) {
        if (levelsLeft == 0) {
            throw in.error("the data nests too deep");
        }
        return switch (in.peek()) {
            case BYTES -> new PlutusData.Blob(in.byteContent());
            case ARRAY -> new PlutusData.Items(items(levelsLeft));
            case MAP -> pairs(levelsLeft);
            case TAG -> tagged(levelsLeft);
            default -> new PlutusData.Int(in.integer());
        };
    }

    private PlutusData tagged(int levelsLeft) {
        long tag = in.tag();
        if (tag == POSITIVE_BIGNUM || tag == NEGATIVE_BIGNUM) {
            BigInteger magnitude = new BigInteger(1, in.bytes());
            return new PlutusData.Int(tag == POSITIVE_BIGNUM ? magnitude : magnitude.not());
        }
        if (tag == ANY_CONSTRUCTOR) {
            CborReader.Items parts = in.array();
            BigInteger number = parts.item().unsigned();
            parts.item();
            steps.add(parts::finish);
            return new PlutusData.Constructor(number, items(levelsLeft));
        }
        boolean low = tag >= CONSTRUCTOR_0 && tag < CONSTRUCTOR_0 + 7;
        if (!low && (tag < CONSTRUCTOR_7 || tag > CONSTRUCTOR_7 + 120)) {
            throw in.error("tag " + tag + " is no constructor");
        }
        return new PlutusData.Constructor(
                BigInteger.valueOf(low ? tag - CONSTRUCTOR_0 : tag - CONSTRUCTOR_7 + 7), items(levelsLeft));
    }

    private List<PlutusData> items(int levelsLeft) {
        List<PlutusData> items = new ArrayList<>();
        steps.addForEach(in.array(), () -> items.add(start(levelsLeft - 1)));
        return items;
    }

    private PlutusData pairs(int levelsLeft) {
        List<Map.Entry<PlutusData, PlutusData>> pairs = new ArrayList<>();
        steps.addForEach(in.map(), () -> {
            List<PlutusData> key = new ArrayList<>(1);
            steps.add(() -> pairs.add(Map.entry(key.get(0), start(levelsLeft - 1))));
            key.add(start(levelsLeft - 1));
        });
        return new PlutusData.Pairs(pairs);
    }
}
