import express from "express";
import { Key, VerificationError, verifyWebhook } from "isomac";

const secret = Key.load("env:WEBHOOK_SECRET");
export const app = express();

// This route stands before express.json(), which would consume the raw bytes.
app.post("/webhook", express.raw({ type: () => true }), (request, response) => {
  try {
    verifyWebhook("github", secret, request.headers, request.body ?? "");
  } catch (error) {
    if (error instanceof VerificationError) return response.status(401).json({ error: error.code });
    throw error;
  }
  const event = JSON.parse(request.body);
  response.json({ received: event.action });
});

app.use(express.json());
