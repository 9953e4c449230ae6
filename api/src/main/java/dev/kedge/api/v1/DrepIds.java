package dev.kedge.api.v1;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.address.Owner;
import dev.kedge.ledger.model.DrepChoice;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The ways in which a request can name a DRep. */
final class DrepIds {
    static final String FORMS =
            "a DRep's id by CIP-129 or CIP-105 (drep1…, drep_script1…), or its hash or credential in hex";

    static final Map<String, Object> SCHEMA =
            Map.of("type", "string", "examples", List.of("drep1ygqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqqq7vlc9n"));

    private DrepIds() {}

    /** Empty if the text names no DRep. A bare hash stands for both the key and the script that it could be. */
    static List<Credential> credentials(String text) {
        Optional<CredentialSpelling.Spelled> spelled = CredentialSpelling.parse(text);
        if (spelled.isPresent()) {
            return spelled.get().role() == CredentialSpelling.Role.DREP
                    ? List.of(spelled.get().credential())
                    : List.of();
        }
        return Owner.parse(text)
                .filter(owner -> owner.spelledAs() == null)
                .map(Owner::credentials)
                .orElse(List.of());
    }

    /** One of the two predefined options, by Kedge's word for it or by db-sync's. */
    static Optional<DrepChoice> option(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "abstain", "drep_always_abstain" -> Optional.of(DrepChoice.ABSTAIN);
            case "no_confidence", "drep_always_no_confidence" -> Optional.of(DrepChoice.NO_CONFIDENCE);
            default -> Optional.empty();
        };
    }
}
