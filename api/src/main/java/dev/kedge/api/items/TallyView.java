package dev.kedge.api.items;

import dev.kedge.ledger.model.Tally;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

@Doc(
        "The votes so far on an open proposal, by this epoch's stake and rules. For any other, the count with which it ended.")
public record TallyView(
        @Doc("In members.") VoteCount committee,
        @Doc("In lovelace.") VoteCount dreps,
        @Doc("In lovelace.") VoteCount pools) {

    @Doc("How one body stands on a proposal.")
    public record VoteCount(
            @Quantity String yes,

            @Doc("With those that have not voted, where the ledger counts them as against.") @Quantity
            String no,

            @Quantity String abstain,

            @Doc(
                    "The share of yes among yes and no that is needed, such as 2/3. Null if the body has no say, or if no share is enough.")
            @Nullable
            String threshold,

            @Doc("Whether the body votes on this kind of action.")
            boolean hasSay,

            @Doc("Whether it has reached its threshold, or has no say.")
            boolean accepts) {

        private static VoteCount of(Tally.Count count) {
            return new VoteCount(
                    Long.toString(count.yes()),
                    Long.toString(count.no()),
                    Long.toString(count.abstain()),
                    Objects.toString(count.threshold(), null),
                    count.hasSay(),
                    count.accepts());
        }
    }

    static TallyView of(Tally tally) {
        return new TallyView(VoteCount.of(tally.committee()), VoteCount.of(tally.dreps()), VoteCount.of(tally.pools()));
    }
}
