package dev.kedge.cardano.tx;

import static dev.kedge.cardano.tx.Relation.COMMITTEE;
import static dev.kedge.cardano.tx.Relation.DELEGATION_TARGET;
import static dev.kedge.cardano.tx.Relation.DREP_DELEGATION;
import static dev.kedge.cardano.tx.Relation.DREP_DELEGATION_TARGET;
import static dev.kedge.cardano.tx.Relation.DREP_OPERATION;
import static dev.kedge.cardano.tx.Relation.MIR_RECIPIENT;
import static dev.kedge.cardano.tx.Relation.POOL_OPERATOR;
import static dev.kedge.cardano.tx.Relation.POOL_OWNER;
import static dev.kedge.cardano.tx.Relation.POOL_REWARD;
import static dev.kedge.cardano.tx.Relation.STAKE_DELEGATION;
import static dev.kedge.cardano.tx.Relation.STAKE_DEREGISTRATION;
import static dev.kedge.cardano.tx.Relation.STAKE_REGISTRATION;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one certificate. */
final class CertificateReader {
    private final CborReader in;
    private final CborReader.Items fields;
    private final List<Mention> mentions = new ArrayList<>(3);
    private @Nullable Address rewardAccount;
    private Delegation.Stance stance = Delegation.Stance.NONE;

    private CertificateReader(CborReader in) {
        this.in = in;
        this.fields = in.array();
    }

    static Certificate read(CborReader in) {
        int start = in.position();
        return new CertificateReader(in).certificate(start);
    }

    private Certificate certificate(int start) {
        int kind = fields.item().smallNumber();
        switch (kind) {
            case 0, 7 -> credential(STAKE_REGISTRATION);
            case 1, 8 -> credential(STAKE_DEREGISTRATION);
            case 2 -> credential(STAKE_DELEGATION).pool(DELEGATION_TARGET);
            case 3 -> pool(POOL_OPERATOR).poolParameters();
            case 4 -> pool(POOL_OPERATOR);
            case 6 -> instantRewards();
            case 9 -> credential(DREP_DELEGATION).drep();
            case 10 ->
                credential(STAKE_DELEGATION, DREP_DELEGATION)
                        .pool(DELEGATION_TARGET)
                        .drep();
            case 11 -> credential(STAKE_REGISTRATION, STAKE_DELEGATION).pool(DELEGATION_TARGET);
            case 12 -> credential(STAKE_REGISTRATION, DREP_DELEGATION).drep();
            case 13 ->
                credential(STAKE_REGISTRATION, STAKE_DELEGATION, DREP_DELEGATION)
                        .pool(DELEGATION_TARGET)
                        .drep();
            case 14 -> credential(COMMITTEE).credential(COMMITTEE);
            case 15 -> credential(COMMITTEE);
            case 16, 17, 18 -> credential(DREP_OPERATION);
            default -> {} // A genesis delegation names no credential.
        }
        fields.finish();
        return new Certificate(kind, mentions, rewardAccount, stance, in.spanFrom(start));
    }

    private CertificateReader credential(Relation... roles) {
        Credential credential = Hashes.credential(fields.item());
        for (Relation role : roles) {
            mentions.add(new Mention(credential, role));
        }
        return this;
    }

    private CertificateReader pool(Relation role) {
        mentions.add(new Mention(Hashes.key(fields.item()), role));
        return this;
    }

    private void drep() {
        CborReader.Items drep = fields.item().array();
        long kind = drep.item().number();
        stance = Delegation.Stance.ofNumber(kind);
        if (stance == Delegation.Stance.NONE) {
            mentions.add(new Mention(Hashes.credential(kind == 1, drep.item()), DREP_DELEGATION_TARGET));
        }
        drep.finish();
    }

    private void poolParameters() {
        PoolParameters.toPledge(fields.skip(1)).skip();
        rewardAccount = new Address(fields.skip(2).item().bytes());
        Credential reward = rewardAccount.stake();
        if (reward != null) {
            mentions.add(new Mention(reward, POOL_REWARD));
        }
        for (Credential owner : fields.item().list(Hashes::key)) {
            mentions.add(new Mention(owner, POOL_OWNER));
        }
    }

    private void instantRewards() {
        CborReader.Items move = fields.item().array().skip(1);
        if (move.item().peek() == Major.MAP) {
            for (CborReader.Items recipients = in.map(); recipients.next(); in.skip()) {
                mentions.add(new Mention(Hashes.credential(in), MIR_RECIPIENT));
            }
        } else {
            in.skip(); // A transfer between the pots.
        }
        move.finish();
    }
}
