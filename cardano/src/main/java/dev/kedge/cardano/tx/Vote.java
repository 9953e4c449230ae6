package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One voter's vote on one governance action, each part as written.
 *
 * @param voterKind 0 and 1 committee, 2 and 3 DRep (key, script), 4 pool
 * @param action {@code [transaction, index]}
 * @param procedure {@code [choice, anchor or null]}
 */
public record Vote(int voterKind, Credential voter, Span action, Span procedure) {

    public static boolean isScript(int voterKind) {
        return voterKind == 1 || voterKind == 3;
    }

    public ActionId proposal() {
        return ActionId.read(action.reader());
    }

    /** 0 no, 1 yes, 2 abstain. */
    public int choice() {
        return procedure.reader().array().item().smallNumber();
    }

    public @Nullable Anchor anchor() {
        return procedure
                .tryRead(in -> Anchor.readOrNull(in.array().skip(1).item()))
                .orElse(null);
    }

    public Voter asVoter() {
        return new Voter(voterKind, voter);
    }

    public CredentialSpelling.Role role() {
        return asVoter().role();
    }

    static List<Vote> readAll(CborReader in) {
        List<Vote> votes = new ArrayList<>();
        for (CborReader.Items voters = in.map(); voters.next(); ) {
            CborReader.Items fields = in.array();
            int kind = fields.item().smallNumber();
            Credential voter = Hashes.credential(isScript(kind), fields.item());
            fields.finish();
            for (CborReader.Items actions = in.map(); actions.next(); ) {
                votes.add(new Vote(kind, voter, in.span(), in.span()));
            }
        }
        return votes;
    }
}
