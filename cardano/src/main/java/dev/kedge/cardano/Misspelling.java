package dev.kedge.cardano;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds the word that someone meant to type. */
public final class Misspelling {
    private static final int LONGEST_WORD = 40;
    private static final int MOST_EDITS = 2;

    private Misspelling() {}

    /** The nearest of the known words, if a slip of the hand can explain the difference. A far one would mislead. */
    public static Optional<String> nearest(String typed, Collection<String> known) {
        if (typed.length() > LONGEST_WORD) {
            return Optional.empty();
        }
        String word = letters(typed);
        int allowed = Math.min(MOST_EDITS, word.length() / 4);
        return known.stream()
                .filter(candidate -> edits(word, letters(candidate)) <= allowed)
                .min(Comparator.comparing(candidate -> edits(word, letters(candidate))));
    }

    /** Drops what differs between naming styles, so that from_slot is fromSlot. */
    public static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[-_\\[\\] ]", "");
    }

    private static int edits(String one, String other) {
        return new DamerauLevenshteinDistance().apply(one, other);
    }
}
