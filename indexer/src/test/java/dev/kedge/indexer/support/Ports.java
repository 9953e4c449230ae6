package dev.kedge.indexer.support;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/** Gives ports to servers that must know theirs before they start, or get it back after a stop. */
public final class Ports {
    /** The system gives ports above this range to any process that asks for a free one, so one of those can be lost at any time. */
    private static final int FIRST = 21_000;

    private static final int LAST = 32_000;

    /** Holding the UDP port of the same number tells the other test JVMs that the TCP port is taken. */
    private static final List<DatagramSocket> RESERVATIONS = new ArrayList<>();

    private Ports() {}

    public static synchronized int free() {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        for (int port = FIRST; port <= LAST; port++) {
            try {
                RESERVATIONS.add(new DatagramSocket(port, loopback));
                new ServerSocket(port, 1, loopback).close();
                return port;
            } catch (IOException taken) {
                // The next one may be free.
            }
        }
        throw new IllegalStateException("No port from " + FIRST + " to " + LAST + " is free");
    }
}
