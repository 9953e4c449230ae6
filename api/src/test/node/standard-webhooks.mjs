// Lets the standardwebhooks package judge what Kedge has sent.
import { Webhook } from "standardwebhooks";
import { answerCalls } from "./calls.mjs";

await answerCalls(({ secret, headers, body }) => new Webhook(secret).verify(body, headers));
