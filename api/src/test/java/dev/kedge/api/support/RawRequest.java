package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;

/** Text that is sent to a server as it stands, on a connection of its own. Its small receive buffer makes the server wait. */
public final class RawRequest implements AutoCloseable {
    private final Socket socket = new Socket();

    private RawRequest(Http server, String fromAddress, String text) throws IOException {
        socket.setReceiveBufferSize(4_096);
        socket.setSoTimeout(60_000);
        socket.bind(new InetSocketAddress(fromAddress, 0));
        socket.connect(new InetSocketAddress(
                InetAddress.getLoopbackAddress(), URI.create(server.base()).getPort()));
        write(text);
    }

    /** Sends from the address that {@link Http} uses, so that both count as one caller. */
    public static RawRequest send(Http server, String text) throws IOException {
        return new RawRequest(server, "127.0.0.1", text);
    }

    public static RawRequest fromAnother(Http server, String text) throws IOException {
        try {
            return new RawRequest(server, "127.0.0.2", text);
        } catch (BindException onlyOneLoopbackAddress) {
            return abort("needs the loopback address 127.0.0.2");
        }
    }

    public static String get(String path) {
        return "GET " + path + " HTTP/1.1\r\nHost: x\r\n\r\n";
    }

    public void write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    /** Reads no further than the status. */
    public int status() throws IOException {
        return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
    }

    /** All that comes until the server closes the connection. */
    public String rest() throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
