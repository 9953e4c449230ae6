package dev.kedge.cardano.tx;

import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Who casts a vote.
 *
 * @param kind its number in the ledger's CDDL: 0 and 1 committee, 2 and 3 DRep (key, script), 4 pool
 */
public record Voter(int kind, Credential credential) {
    private static final Pattern CBOR = Pattern.compile("820([0-4])581c([0-9a-f]{56})");

    public CredentialSpelling.Role role() {
        return kind < 2
                ? CredentialSpelling.Role.COMMITTEE_HOT
                : kind < 4 ? CredentialSpelling.Role.DREP : CredentialSpelling.Role.POOL;
    }

    /** A voter's CBOR in hex, or a credential in a spelling that tells its role. */
    public static Optional<Voter> parse(String text) {
        Matcher cbor =
                CBOR.matcher(Typed.hex(text).map(HexFormat.of()::formatHex).orElse(""));
        if (cbor.matches()) {
            int kind = Integer.parseInt(cbor.group(1));
            return Optional.of(new Voter(
                    kind, Credential.at(Vote.isScript(kind), HexFormat.of().parseHex(cbor.group(2)), 0)));
        }
        return CredentialSpelling.parse(text).flatMap(spelled -> of(spelled.role(), spelled.credential()));
    }

    /** Empty for a role that does not vote. */
    public static Optional<Voter> of(CredentialSpelling.Role role, Credential credential) {
        int script = credential.isScript() ? 1 : 0;
        return switch (role) {
            case COMMITTEE_HOT -> Optional.of(new Voter(script, credential));
            case DREP -> Optional.of(new Voter(2 + script, credential));
            case POOL -> Optional.of(new Voter(4, credential));
            case COMMITTEE_COLD, OTHER -> Optional.empty();
        };
    }
}
