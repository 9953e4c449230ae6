// It is only compiled: Lucid must take the provider as it is.
import type { Provider } from "@lucid-evolution/lucid";
import { Kedge, LucidProvider } from "../src/index.js";

export const provider: Provider = new LucidProvider(new Kedge("http://127.0.0.1:3000"));
