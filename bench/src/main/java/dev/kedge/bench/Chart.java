package dev.kedge.bench;

import java.util.List;
import java.util.Locale;

/** Draws each ratio against its target, so that a bar that crosses the line is a miss. */
final class Chart {
    private static final int ROW = 22;
    private static final int LEFT = 470;
    private static final int TARGET = 200;

    private Chart() {}

    static String of(List<Report.Ratio> ratios) {
        int height = ROW * (ratios.size() + 2);
        StringBuilder svg = new StringBuilder(String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="1320" height="%1$d" font-family="sans-serif" font-size="12">
                <rect width="1320" height="%1$d" fill="white"/>
                <text x="%2$d" y="16" text-anchor="middle">target (shorter is better)</text>
                """, height, LEFT + TARGET));
        int y = ROW;
        for (Report.Ratio ratio : ratios) {
            double share = ratio.atLeast() ? ratio.target() / ratio.value() : ratio.value() / ratio.target();
            long width = Math.round(TARGET * Math.min(share, 2.2));
            svg.append(String.format(
                    Locale.ROOT,
                    """
                    <text x="%d" y="%d" text-anchor="end">%s</text>
                    <rect x="%d" y="%d" width="%d" height="15" fill="%s"/>
                    <text x="%d" y="%d" fill="white">%.2f</text>
                    <text x="%d" y="%d">against %s</text>
                    """,
                    LEFT - 8,
                    y + 16,
                    ratio.what().replace("`", ""),
                    LEFT,
                    y + 4,
                    width,
                    ratio.isMet() ? "#3b7dd8" : "#d8603b",
                    LEFT + 5,
                    y + 16,
                    ratio.value(),
                    LEFT + Math.max(width, TARGET) + 8,
                    y + 16,
                    ratio.against().replace("`", "")));
            y += ROW;
        }
        return svg.append(String.format(
                        Locale.ROOT,
                        "<path d=\"M%d %dV%d\" stroke=\"black\" stroke-dasharray=\"4 3\"/>%n</svg>%n",
                        LEFT + TARGET,
                        ROW,
                        y + 6))
                .toString();
    }
}
