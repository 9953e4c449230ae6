-- Each stake credential's log of pools (0) and of DReps (1). Targets are credentials; null ends a delegation.
-- Every certificate has a row, also one that repeats the target before it.
CREATE TABLE delegation (
    position    bigint   NOT NULL,
    staker_id   bigint   NOT NULL,
    target_id   bigint,
    previous_id bigint,
    -- Twice the certificate's place in the transaction, plus the log.
    rank        integer  NOT NULL,
    log         smallint NOT NULL,
    -- 2 for abstain and 3 for no confidence, which have no credential; else 0.
    stance      smallint NOT NULL,
    staker      bytea    NOT NULL,
    target      bytea,
    PRIMARY KEY (position, rank)
);
CREATE INDEX delegation_staker ON delegation (staker_id, log, position, rank);
CREATE INDEX delegation_joined_read ON delegation (target_id, position, rank) WHERE log = 0;
-- These three leave out the certificates that repeat the target before them.
CREATE INDEX delegation_change_read ON delegation (staker_id, log, position, rank) WHERE (target_id = previous_id) IS NOT TRUE;
CREATE INDEX delegation_arrived_read ON delegation (target_id, position, rank) WHERE log = 0 AND (target_id = previous_id) IS NOT TRUE;
CREATE INDEX delegation_departed_read ON delegation (previous_id, position, rank) WHERE log = 0 AND previous_id IS NOT NULL AND (target_id = previous_id) IS NOT TRUE;
ALTER TABLE delegation ALTER staker_id SET STATISTICS 0, ALTER target_id SET STATISTICS 0, ALTER previous_id SET STATISTICS 0;

-- Effective registrations and retirements of pools (log 0) and of DReps (log 1). They can end a delegation too.
CREATE TABLE registration (
    position      bigint   NOT NULL,
    credential_id bigint   NOT NULL,
    -- The certificate's place in the transaction.
    certificate   integer  NOT NULL,
    -- At whose start a retiring pool leaves; else 0.
    epoch         integer  NOT NULL,
    log           smallint NOT NULL,
    retires       boolean  NOT NULL,
    PRIMARY KEY (position, certificate)
);
CREATE INDEX registration_credential_read ON registration (credential_id, log, position, certificate);
CREATE INDEX registration_retires_read ON registration (credential_id, log, position, certificate) WHERE retires;
ALTER TABLE registration ALTER credential_id SET STATISTICS 0;

-- Effective certificates. Each has a row for each credential in it, and one whose key is -1 less its type.
CREATE TABLE certificate (
    key_id      bigint   NOT NULL,
    position    bigint   NOT NULL,
    -- Its place in the transaction, and where it lies in that one's CBOR.
    rank        integer  NOT NULL,
    cbor_start  integer  NOT NULL,
    cbor_length integer  NOT NULL,
    -- See CertificateType.
    type        smallint NOT NULL,
    -- True where it registers this credential for staking, and false where it ends that.
    registers   boolean
);
CREATE INDEX certificate_read ON certificate (key_id, position, rank);
CREATE INDEX certificate_registers_read ON certificate (key_id, position, rank) WHERE registers IS NOT NULL;
-- Those of the committee and of DReps, which the delegations to a DRep would otherwise bury.
CREATE INDEX certificate_governance_read ON certificate ((key_id + 0), position, rank) WHERE type >= 14;
CREATE INDEX certificate_undo ON certificate (slot_of(position));
ALTER TABLE certificate ALTER key_id SET STATISTICS 0;

-- What an account has withdrawn and been paid so far, at each transaction that changes that: see RewardTally.
CREATE TABLE reward_tally (
    staker_id     bigint  NOT NULL,
    position      bigint  NOT NULL,
    withdrawn     numeric NOT NULL,
    from_reserves numeric NOT NULL,
    from_treasury numeric NOT NULL,
    PRIMARY KEY (staker_id, position)
);
CREATE INDEX reward_tally_undo ON reward_tally (slot_of(position));
ALTER TABLE reward_tally ALTER staker_id SET STATISTICS 0;
