-- Effective votes, with the action's id and the procedure as written.
CREATE TABLE vote (
    position   bigint   NOT NULL,
    voter_id   bigint   NOT NULL,
    rank       integer  NOT NULL,
    voter_kind smallint NOT NULL,
    action     bytea    NOT NULL,
    procedure  bytea    NOT NULL,
    -- See ShortKey.
    action_key bigint   NOT NULL,
    PRIMARY KEY (position, rank)
);
CREATE INDEX vote_voter_read ON vote (voter_id, voter_kind, (position + 0), rank);
CREATE INDEX vote_action_read ON vote (action_key, position, rank);
CREATE INDEX vote_cast_read ON vote ((voter_id + 0), action_key, position, rank);
CREATE INDEX vote_committee_read ON vote ((position + 0), rank) WHERE voter_kind < 2;
ALTER TABLE vote ALTER voter_id SET STATISTICS 0, ALTER action_key SET STATISTICS 0;

-- Each proposal's return account and grantees. A proposal gives no credential an id: that would move first-seen ranks.
CREATE TABLE proposal_payee (
    position   bigint NOT NULL,
    credential bytea  NOT NULL,
    PRIMARY KEY (position, credential)
);
CREATE INDEX proposal_payee_read ON proposal_payee (short_key(credential, 2), position);

-- The transactions whose proposals name a guardrails script, which no history lists. For the key, see ShortKey.
CREATE TABLE guardrail_use (
    script_key bigint NOT NULL,
    position   bigint NOT NULL
);
CREATE INDEX guardrail_use_read ON guardrail_use (script_key, position);
CREATE INDEX guardrail_use_undo ON guardrail_use (slot_of(position));
ALTER TABLE guardrail_use ALTER script_key SET STATISTICS 0;
