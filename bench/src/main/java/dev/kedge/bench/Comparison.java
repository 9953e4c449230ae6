package dev.kedge.bench;

/**
 * A measurement beside its baseline.
 *
 * @param noise the share by which their ratio may be off; 0 for a count, and for what was timed only once
 */
record Comparison(double measured, double baseline, double noise) {

    Comparison(double measured, double baseline) {
        this(measured, baseline, 0);
    }

    double ratio() {
        return measured / baseline;
    }
}
