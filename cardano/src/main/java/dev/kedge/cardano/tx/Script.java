package dev.kedge.cardano.tx;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A script of any language.
 *
 * @param content what is hashed after the language's tag: a native script's CBOR, or a Plutus script's bytes
 */
public record Script(Language language, Span content) {
    /** Each language has a tag, which the ledger puts before a script to hash it. */
    public enum Language {
        NATIVE(0, "native"),
        PLUTUS_V1(1, "plutusV1"),
        PLUTUS_V2(2, "plutusV2"),
        PLUTUS_V3(3, "plutusV3"),
        PLUTUS_V4(4, "plutusV4");

        private final int tag;
        private final String word;

        Language(int tag, String word) {
            this.tag = tag;
            this.word = word;
        }

        /** Its number among the protocol parameters' cost models. */
        public int costModelKey() {
            return tag - 1;
        }

        static Optional<Language> ofTag(long tag) {
            return Arrays.stream(values())
                    .filter(language -> language.tag == tag)
                    .findFirst();
        }

        @Override
        public String toString() {
            return word;
        }
    }

    private static final Map<Integer, Language> WITNESS_FIELDS =
            Map.of(1, Language.NATIVE, 3, Language.PLUTUS_V1, 6, Language.PLUTUS_V2, 7, Language.PLUTUS_V3);
    private static final Map<Integer, Language> AUXILIARY_FIELDS = Map.of(
            1,
            Language.NATIVE,
            2,
            Language.PLUTUS_V1,
            3,
            Language.PLUTUS_V2,
            4,
            Language.PLUTUS_V3,
            5,
            Language.PLUTUS_V4);

    public Credential hash() {
        return Credential.script(
                Blake2b.of(Credential.HASH_SIZE).add(language.tag).add(content).finish());
    }

    static Script read(Language language, CborReader in) {
        return new Script(language, language == Language.NATIVE ? in.span() : in.byteContent());
    }

    /** An output's {@code [language, script]}. Empty if it is anything else. */
    static Optional<Script> ofReference(Span reference) {
        try {
            CborReader.Items fields = reference.reader().array();
            return Language.ofTag(fields.item().number()).map(language -> read(language, fields.item()));
        } catch (CborException notAScript) {
            return Optional.empty();
        }
    }

    static List<Script> inWitnesses(Span witnessSet) {
        return inFields(witnessSet.reader(), WITNESS_FIELDS);
    }

    /** Auxiliary data has none in Shelley, native ones in Allegra, and any from Alonzo on. */
    static List<Script> inAuxiliaryData(Span auxiliaryData) {
        CborReader in = auxiliaryData.reader();
        try {
            if (in.peek() == Major.ARRAY) {
                return in.array().skip(1).item().list(item -> read(Language.NATIVE, item));
            }
            if (in.peek() != Major.TAG) {
                return List.of();
            }
            in.tag();
            return inFields(in, AUXILIARY_FIELDS);
        } catch (CborException notScripts) {
            return List.of();
        }
    }

    private static List<Script> inFields(CborReader in, Map<Integer, Language> languages) {
        List<Script> scripts = new ArrayList<>();
        for (CborReader.Items fields = in.map(); fields.next(); ) {
            Language language = languages.get(in.smallNumber());
            if (language == null) {
                in.skip();
            } else {
                scripts.addAll(in.list(item -> read(language, item)));
            }
        }
        return scripts;
    }
}
