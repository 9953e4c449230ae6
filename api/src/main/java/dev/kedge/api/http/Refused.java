package dev.kedge.api.http;

/** An error that only one API has, with the answer in that API's form. An error that any API can have is a {@link Problem}. */
public class Refused extends RuntimeException {
    private final transient Reply reply;

    public Refused(Reply reply) {
        super(null, null, false, false);
        this.reply = reply;
    }

    public Reply reply() {
        return reply;
    }
}
