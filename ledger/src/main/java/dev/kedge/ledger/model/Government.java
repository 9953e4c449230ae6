package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Ratio;
import java.util.Collections;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the enacted actions have settled.
 *
 * @param committee null after a motion of no confidence
 * @param guardrails the constitution's script
 * @param roots the last enacted action of each purpose, which the next must name
 */
public record Government(
        @Nullable Committee committee,
        @Nullable Anchor constitution,
        @Nullable Credential guardrails,
        SortedMap<Purpose, ActionId> roots) {
    public static final Government NONE = new Government(null, null, null, Collections.emptySortedMap());

    /** The terms are the last epoch of each member, by its cold credential. */
    public record Committee(SortedMap<Credential, Long> terms, Ratio threshold) {}

    /** The actions of one purpose form a tree, of which only one branch can be enacted. */
    public enum Purpose {
        PARAMETERS,
        HARD_FORK,
        COMMITTEE,
        CONSTITUTION;

        /** Null for a treasury withdrawal and for information. */
        public static @Nullable Purpose of(GovernanceAction action) {
            if (action instanceof GovernanceAction.ParameterChange) {
                return PARAMETERS;
            } else if (action instanceof GovernanceAction.HardFork) {
                return HARD_FORK;
            } else if (action instanceof GovernanceAction.NewConstitution) {
                return CONSTITUTION;
            }
            return action instanceof GovernanceAction.NoConfidence || action instanceof GovernanceAction.UpdateCommittee
                    ? COMMITTEE
                    : null;
        }
    }

    public static Government read(CborReader in) {
        Government government = new Government(
                Fields.orNull(in, same -> new Committee(Fields.numbers(in, Credential::new), Ratio.read(in))),
                Fields.orNull(in, Anchor::read),
                Fields.orNull(in, Fields::credential),
                new TreeMap<>());
        for (Purpose purpose : Purpose.values()) {
            if (!in.takeNull()) {
                government.roots.put(purpose, ActionId.read(in));
            }
        }
        return government;
    }

    public void write(CborWriter out) {
        Fields.orNull(out, committee, (elected, same) -> {
            Fields.write(out, elected.terms(), Fields::write);
            Fields.write(elected.threshold(), out);
        });
        Fields.orNull(out, constitution, Fields::write);
        Fields.orNull(out, guardrails, Fields::write);
        for (Purpose purpose : Purpose.values()) {
            Fields.orNull(out, roots.get(purpose), Fields::write);
        }
    }

    /** Whether this cold credential is on the committee, even if its term has ended. */
    public boolean hasMember(Credential cold) {
        return committee != null && committee.terms().containsKey(cold);
    }

    /** Whether the action names the last enacted one of its purpose, as it must to be ratified. */
    public boolean isFollowedBy(GovernanceAction action) {
        Purpose purpose = Purpose.of(action);
        return purpose == null || Objects.equals(roots.get(purpose), action.previous());
    }

    /** The id is null for what the Conway genesis sets. */
    public Government enacting(@Nullable ActionId id, GovernanceAction action) {
        SortedMap<Purpose, ActionId> newRoots = new TreeMap<>(roots);
        Purpose purpose = Purpose.of(action);
        if (id != null && purpose != null) {
            newRoots.put(purpose, id);
        }
        if (action instanceof GovernanceAction.NewConstitution replaced) {
            Span script = replaced.guardrails();
            return new Government(
                    committee,
                    replaced.constitution(),
                    script == null ? null : Credential.script(script.copy()),
                    newRoots);
        }
        if (action instanceof GovernanceAction.UpdateCommittee update) {
            SortedMap<Credential, Long> terms = committee == null ? new TreeMap<>() : new TreeMap<>(committee.terms());
            terms.keySet().removeAll(Set.copyOf(update.removed()));
            update.added().forEach((member, lastEpoch) -> terms.put(member, lastEpoch.longValueExact()));
            return new Government(new Committee(terms, update.threshold()), constitution, guardrails, newRoots);
        }
        return new Government(
                action instanceof GovernanceAction.NoConfidence ? null : committee, constitution, guardrails, newRoots);
    }
}
