package dev.kedge.api.kupo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.access.Authorizer;
import dev.kedge.query.access.Scope;
import dev.kedge.query.access.Selection;
import dev.kedge.query.access.Viewer;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class GivenTagsTest {
    private static final BlockRef TIP = new BlockRef(Hash.of(new byte[] {1}), 10, 1);
    private static final BlockRef NEXT = new BlockRef(Hash.of(new byte[] {2}), 20, 2);

    private final GivenTags tags = new GivenTags();

    @Test
    void afterAnEditOfTheRulesNoTagHoldsUntilTheNextBlock() {
        Viewer before = freshRulesFor("shop");
        Viewer after = freshRulesFor("shop");
        tags.note(TIP, before);
        assertThat(tags.holds(TIP, before)).isTrue();
        assertThat(tags.holds(TIP, after)).isFalse();

        tags.note(TIP, after);
        tags.note(NEXT, after);

        assertThat(tags.holds(TIP, after)).isFalse();
        assertThat(tags.holds(NEXT, after)).isTrue();
    }

    @Test
    void eachKeyHasItsOwnTags() {
        Viewer shop = freshRulesFor("shop");
        Viewer wallet = freshRulesFor("wallet");
        tags.note(TIP, shop);
        assertThat(tags.holds(TIP, wallet)).isFalse();

        tags.note(TIP, wallet);

        assertThat(tags.holds(TIP, shop)).isTrue();
        assertThat(tags.holds(TIP, wallet)).isTrue();
    }

    @Test
    void noTagHoldsWithAnAuthorizer() {
        Authorizer allowingAll = new Authorizer() {
            @Override
            public String serialize(Object item) {
                return item.toString();
            }

            @Override
            public List<Boolean> allows(String key, String list, List<String> items) {
                return Collections.nCopies(items.size(), true);
            }
        };
        Viewer judged = new Viewer(null, Scope.EVERYTHING, allowingAll, true, false);
        tags.note(TIP, judged);
        assertThat(tags.holds(TIP, judged)).isFalse();
    }

    private static Viewer freshRulesFor(String key) {
        return new Viewer(key, new Scope(Selection.NONE, Selection.NONE), null, true, false);
    }
}
