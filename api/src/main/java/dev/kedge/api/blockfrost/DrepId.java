package dev.kedge.api.blockfrost;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.ledger.model.DrepChoice;
import java.util.HexFormat;

/**
 * A DRep or a predefined option, as a path names it.
 *
 * @param hasHeader whether it is spelt by CIP-129, as the answer then is too
 */
record DrepId(DrepChoice choice, boolean hasHeader) {
    private static final String ABSTAIN = "drep_always_abstain";
    private static final String NO_CONFIDENCE = "drep_always_no_confidence";

    static DrepId parse(String text) {
        if (text.equals(ABSTAIN) || text.equals(NO_CONFIDENCE)) {
            return new DrepId(text.equals(ABSTAIN) ? DrepChoice.ABSTAIN : DrepChoice.NO_CONFIDENCE, false);
        }
        return Typed.bech32(text)
                .filter(typed -> typed.prefix().matches("drep(_script)?"))
                .flatMap(typed -> CredentialSpelling.parse(text)
                        .map(spelled -> new DrepId(
                                DrepChoice.of(spelled.credential()), typed.payload().length > Credential.HASH_SIZE)))
                .orElseThrow(() -> RequestText.malformed(
                        "DRep id", text, "drep1…, drep_script1…, " + ABSTAIN + " or " + NO_CONFIDENCE));
    }

    /** Without the header, db-sync gives a script the prefix of a key. */
    String bech32() {
        Credential drep = choice.credential();
        if (drep == null) {
            return choice.equals(DrepChoice.ABSTAIN) ? ABSTAIN : NO_CONFIDENCE;
        }
        return hasHeader
                ? CredentialSpelling.spell(drep, CredentialSpelling.Role.DREP)
                : Bech32.encode(drep.hash(), "drep");
    }

    String hex() {
        return Typed.bech32(bech32())
                .map(typed -> HexFormat.of().formatHex(typed.payload()))
                .orElse("");
    }
}
