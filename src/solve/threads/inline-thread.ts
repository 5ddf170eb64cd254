import type { StartThread } from "./thread.js";

/** Does the work on the calling thread, where no other can be had. */
export const inlineThread: StartThread = ({ onReply }) => {
  let isEnded = false;
  const server = import("./serve.js").then(({ serve }) => serve(onReply, { isEnded: () => isEnded, canBlock: false }));
  return {
    send: (request) => void server.then((take) => take(request)),
    end: () => void (isEnded = true),
  };
};
