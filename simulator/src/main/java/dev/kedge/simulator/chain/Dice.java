package dev.kedge.simulator.chain;

import java.util.List;

/** Every random choice. The sequence is SplitMix64 and the maths is strict, so that no JDK changes a chain. */
final class Dice {
    /** A chain has too many of these to keep in memory, so each is made again from its number. */
    enum Numbered {
        WALLET(1),
        STAKE_KEY(2),
        POLICY(3),
        PROGRAM(4),
        PROGRAM_PARAMETER(5),
        SCRIPT_LIBRARY(6);

        private final long firstStream;

        Numbered(long range) {
            firstStream = range << 48;
        }
    }

    private final ChainShape shape;
    private long state;

    /** @param stream tells apart the sequences of one seed */
    Dice(ChainShape shape, long stream) {
        this.shape = shape;
        state = shape.seed();
        state = next() + stream;
    }

    boolean small() {
        return shape.small();
    }

    ChainShape.Traffic traffic() {
        return shape.traffic();
    }

    /** The same sequence whenever it is asked for, so that what it makes need not be remembered. */
    Dice of(Numbered kind, long number) {
        return new Dice(shape, kind.firstStream + number);
    }

    long next() {
        state += 0x9e3779b97f4a7c15L;
        long bits = (state ^ (state >>> 30)) * 0xbf58476d1ce4e5b9L;
        bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
        return bits ^ (bits >>> 31);
    }

    int below(int bound) {
        return (int) (((next() >>> 32) * bound) >>> 32);
    }

    /** Both ends are included. */
    long between(long least, long most) {
        return least + (next() >>> 1) % (most - least + 1);
    }

    /** Draws a number whose count of digits is evenly distributed, as that of real amounts is. */
    long magnitude(long least, long most) {
        return (long) (least * StrictMath.pow((double) most / least, fraction()));
    }

    /** A count from 0 on, geometrically distributed. */
    int count(double mean) {
        return mean == 0 ? 0 : (int) (StrictMath.log1p(-fraction()) / StrictMath.log(mean / (mean + 1)));
    }

    boolean chance(double odds) {
        return fraction() < odds;
    }

    boolean has(Feature feature) {
        return chance(feature.odds(shape));
    }

    <T> T any(List<T> items) {
        return items.get(below(items.size()));
    }

    /** Favours the first items, by Zipf's law; on a small chain all recur alike. */
    <T> T popular(List<T> items) {
        return small() ? any(items) : items.get((int) Math.min(items.size(), magnitude(1, items.size() + 1L)) - 1);
    }

    byte[] bytes(int size) {
        byte[] bytes = new byte[size];
        long bits = 0;
        for (int i = 0; i < size; i++) {
            bits = i % Long.BYTES == 0 ? next() : bits >>> Byte.SIZE;
            bytes[i] = (byte) bits;
        }
        return bytes;
    }

    private double fraction() {
        return (double) (next() >>> 11) * 0x1p-53;
    }
}
