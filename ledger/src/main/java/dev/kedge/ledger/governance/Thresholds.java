package dev.kedge.ledger.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.ledger.model.Government;
import java.util.Comparator;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * What an action needs of each body.
 *
 * @param committee null after a motion of no confidence
 */
public record Thresholds(
        ProtocolParameters parameters, Government.@Nullable Committee committee, GovernanceAction action) {
    /** The threshold is null where no share of the votes is enough, or the body may not vote. */
    public record Say(boolean mayVote, @Nullable Ratio threshold) {
        static final Say NONE = new Say(false, null);
        static final Say NEVER_ENOUGH = new Say(true, null);

        static Say of(Ratio threshold) {
            return new Say(true, threshold);
        }
    }

    boolean isBootstrapping() {
        return parameters.version().isBootstrap();
    }

    public Say ofCommittee(long activeMembers) {
        if (Government.Purpose.of(action) == Government.Purpose.COMMITTEE) {
            return Say.NONE;
        }
        if (committee == null
                || action instanceof GovernanceAction.Info
                || (!isBootstrapping() && activeMembers < governance().minCommitteeSize())) {
            return Say.NEVER_ENOUGH;
        }
        return Say.of(committee.threshold());
    }

    public Say ofDreps() {
        ProtocolParameters.DrepThresholds needs = governance().drepThresholds();
        if (action instanceof GovernanceAction.Info) {
            return Say.NEVER_ENOUGH;
        } else if (isBootstrapping()) {
            return Say.of(Ratio.ZERO);
        } else if (action instanceof GovernanceAction.NoConfidence) {
            return Say.of(needs.noConfidence());
        } else if (action instanceof GovernanceAction.UpdateCommittee) {
            return Say.of(committee == null ? needs.committeeAfterNoConfidence() : needs.committee());
        } else if (action instanceof GovernanceAction.NewConstitution) {
            return Say.of(needs.constitution());
        } else if (action instanceof GovernanceAction.HardFork) {
            return Say.of(needs.hardFork());
        } else if (action instanceof GovernanceAction.TreasuryWithdrawals) {
            return Say.of(needs.treasuryWithdrawal());
        }
        return Say.of(changed()
                .map(parameter -> ofGroup(needs, parameter.group()))
                .max(Comparator.comparing(ratio -> BigFraction.of(ratio.numerator(), ratio.denominator())))
                .orElse(Ratio.ZERO));
    }

    public Say ofPools() {
        ProtocolParameters.PoolThresholds needs = governance().poolThresholds();
        if (action instanceof GovernanceAction.Info) {
            return Say.NEVER_ENOUGH;
        } else if (action instanceof GovernanceAction.NoConfidence) {
            return Say.of(needs.noConfidence());
        } else if (action instanceof GovernanceAction.UpdateCommittee) {
            return Say.of(committee == null ? needs.committeeAfterNoConfidence() : needs.committee());
        } else if (action instanceof GovernanceAction.HardFork) {
            return Say.of(needs.hardFork());
        }
        return changed().anyMatch(Parameter::isSecurityRelevant) ? Say.of(needs.securityGroup()) : Say.NONE;
    }

    private static Ratio ofGroup(ProtocolParameters.DrepThresholds needs, Parameter.Group group) {
        return switch (group) {
            case NETWORK -> needs.networkGroup();
            case ECONOMIC -> needs.economicGroup();
            case TECHNICAL -> needs.technicalGroup();
            case GOVERNANCE -> needs.governanceGroup();
            case NONE -> Ratio.ZERO;
        };
    }

    private Stream<Parameter> changed() {
        return action instanceof GovernanceAction.ParameterChange change
                ? ParameterUpdate.read(change.parameters().reader()).values().keySet().stream()
                : Stream.empty();
    }

    private ProtocolParameters.Governance governance() {
        return requireNonNull(parameters.governance());
    }
}
