package dev.kedge.api.http;

/** A JSON answer with another status than 200. */
public record Reply(int status, Object body) {}
