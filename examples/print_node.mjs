// Asks for the paper status and prints a receipt, with nothing but Node itself.
//
//     node print_node.mjs 127.0.0.1:9100
import { once } from "node:events";
import { connect } from "node:net";

const [host, port] = (process.argv[2] ?? "127.0.0.1:9100").split(":");
const printer = connect({ host, port: Number(port) });
// Latin-1 turns each character into one byte. The default, UTF-8, would garble all above 7F.
const send = (text) => printer.write(Buffer.from(text, "latin1"));

send("\x10\x04\x04");
const [[paper]] = await once(printer, "data");
if (paper & 0x60) throw new Error("The printer is out of paper.");

send("\x1b@\x1bt\x10"); // initialize, and select Windows-1252
send("\x1ba\x01\x1b!\x38TABLE 12\n\x1b!\x00\x1ba\x00");
send("2 x Crème brûlée\n");
send("\x1dVB\x10"); // feed to the cutter, and cut
printer.end();
