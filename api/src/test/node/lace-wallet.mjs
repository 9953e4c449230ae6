// Lace's wallet library on its Blockfrost providers, for a Java test to call.
import { createRequire } from "node:module";
import { answerCalls } from "./calls.mjs";

// The ES modules of these packages load only through a bundler.
const require = createRequire(import.meta.url);
const services = require("@cardano-sdk/cardano-services-client");
const { Cardano } = require("@cardano-sdk/core");
const { Bip32Account, InMemoryKeyAgent, util } = require("@cardano-sdk/key-management");
const {
  createPersonalWallet,
  DEFAULT_LOOK_AHEAD_SEARCH,
  HDSequentialDiscovery,
  storage,
} = require("@cardano-sdk/wallet");
const { combineLatest, filter, firstValueFrom, from, throwError, timeout } = require("rxjs");

const baseUrl = `${process.argv[2]}/api/v0`;
if (new URL(baseUrl).hostname !== "127.0.0.1") {
  throw new Error(`${baseUrl} is not on loopback`);
}

const POLL_MILLIS = 250;
const PATIENCE_MILLIS = 120_000;

// The library retries a failed request for ever, so only its log says why it does not settle.
let lastError;
const ignore = () => {};
const logger = {
  trace: ignore,
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: (...parts) => {
    lastError = parts.join(" ");
  },
};

const client = new services.BlockfrostClient({ baseUrl }, { rateLimiter: { schedule: (request) => request() } });

// The library has no Blockfrost provider of pools. Lace's extension brings its own, which reads this route too.
const stakePoolProvider = {
  async queryStakePools({ filters }) {
    const pools = await Promise.all(filters.identifier.values.map(({ id }) => client.request(`pools/${id}`)));
    return { pageResults: pools.map((pool) => ({ id: pool.pool_id, hexId: pool.hex })) };
  },
};

/** Lace has a switch between asking for each address and asking for the few credentials that cover them all. */
function providers(byCredential) {
  const networkInfoProvider = new services.BlockfrostNetworkInfoProvider(client, logger);
  const history = (queryTxsByCredentials) =>
    new services.BlockfrostChainHistoryProvider(
      { queryTxsByCredentials },
      { client, cache: new Map(), networkInfoProvider, logger },
    );
  return {
    addressDiscovery: new HDSequentialDiscovery(history(false), DEFAULT_LOOK_AHEAD_SEARCH),
    assetProvider: new services.BlockfrostAssetProvider(client, logger),
    chainHistoryProvider: history(byCredential),
    networkInfoProvider,
    rewardAccountInfoProvider: new services.BlockfrostRewardAccountInfoProvider({
      client,
      dRepProvider: new services.BlockfrostDRepProvider(client, logger),
      stakePoolProvider,
      logger,
    }),
    rewardsProvider: new services.BlockfrostRewardsProvider(client, logger),
    txSubmitProvider: new services.BlockfrostTxSubmitProvider(client, logger),
    utxoProvider: new services.BlockfrostUtxoProvider(
      { queryUtxosByCredentials: byCredential },
      { client, cache: new Map(), logger },
    ),
  };
}

async function keysOf(mnemonic) {
  const cryptography = await Bip32Account.createDefaultDependencies();
  const agent = util.createAsyncKeyAgent(
    await InMemoryKeyAgent.fromBip39MnemonicWords(
      {
        chainId: Cardano.ChainIds.Preview,
        mnemonicWords: mnemonic.split(" "),
        getPassphrase: async () => Buffer.from("passphrase"),
      },
      { ...cryptography, logger },
    ),
  );
  return {
    bip32Account: await Bip32Account.fromAsyncKeyAgent(agent, cryptography),
    witnesser: util.createBip32Ed25519Witnesser(agent),
  };
}

let dependencies;
let wallet;

function open() {
  wallet?.shutdown();
  wallet = createPersonalWallet({ name: "test", polling: { interval: POLL_MILLIS } }, dependencies);
}

/** What the wallet shows, once it waits for no answer. */
async function view() {
  const { addresses, balance, assets, history, inFlight, accounts } = await firstValueFrom(
    combineLatest({
      settled: wallet.syncStatus.isSettled$,
      addresses: wallet.addresses$,
      balance: wallet.balance.utxo.available$,
      assets: wallet.assetInfo$,
      history: wallet.transactions.history$,
      inFlight: wallet.transactions.outgoing.inFlight$,
      accounts: wallet.delegation.rewardAccounts$,
    }).pipe(filter(({ settled }) => settled)),
  );
  const [account] = accounts;
  return {
    addresses: addresses.map(({ address }) => address),
    lovelace: balance.coins,
    assets: Object.fromEntries(balance.assets ?? []),
    supplies: Object.fromEntries([...assets].map(([id, { supply }]) => [id, supply])),
    history: history.map(({ id }) => id),
    blocks: history.map(({ blockHeader }) => blockHeader.hash),
    inFlight: inFlight.map(({ id }) => id),
    status: account.credentialStatus,
    deposit: account.deposit,
    pool: account.delegatee?.nextNextEpoch?.id ?? null,
    drep: account.dRepDelegatee?.delegateRepresentative ?? null,
  };
}

async function submit(builder) {
  return wallet.submitTx(await builder.build().sign());
}

const calls = {
  restore: async (mnemonic, byCredential) => {
    const stores = storage.createInMemoryWalletStores();
    dependencies = { ...providers(byCredential), ...(await keysOf(mnemonic)), stores, logger };
    open();
  },
  reopen: async () => open(),
  view,
  delegate: async (pool, drep) => {
    const [{ rewardAccount }] = await firstValueFrom(wallet.addresses$);
    const vote = {
      __typename: Cardano.CertificateType.VoteDelegation,
      stakeCredential: { type: Cardano.CredentialType.KeyHash, hash: Cardano.RewardAccount.toHash(rewardAccount) },
      dRep: Cardano.DRepID.toCredential(drep),
    };
    return submit(
      wallet
        .createTxBuilder()
        .delegatePortfolio({ name: "One pool", pools: [{ id: Cardano.PoolId.toKeyHash(pool), weight: 1 }] })
        .customize(({ txBody }) => ({ ...txBody, certificates: [...txBody.certificates, vote] })),
    );
  },
  pay: (address, lovelace, asset, quantity) =>
    submit(
      wallet
        .createTxBuilder()
        .addOutput({ address, value: { coins: BigInt(lovelace), assets: new Map([[asset, BigInt(quantity)]]) } }),
    ),
};

const gaveUp = () => throwError(() => new Error(`The wallet did not settle. It last logged: ${lastError}`));

await answerCalls(({ call, args }) =>
  firstValueFrom(from(calls[call](...args)).pipe(timeout({ first: PATIENCE_MILLIS, with: gaveUp }))),
);
