// For make.py: writes an MCAP file again with the format's own library, which adds checksums.
// If the new name says so, it has no chunks.
const fs = require("node:fs");
const { McapStreamReader, McapWriter, TempBuffer } = require("@mcap/core");

async function rewrite(source, target) {
  const reader = new McapStreamReader();
  reader.append(fs.readFileSync(source));
  const writable = new TempBuffer();
  const writer = new McapWriter({ writable, useChunks: !target.includes("unchunked"), chunkSize: 600 });
  await writer.start({ profile: "ros2", library: "@mcap/core" });
  const ids = { Schema: new Map(), Channel: new Map() };
  for (let record; (record = reader.nextRecord()); ) {
    if (record.type === "Schema" && !ids.Schema.has(record.id)) {
      ids.Schema.set(record.id, await writer.registerSchema(record));
    } else if (record.type === "Channel" && !ids.Channel.has(record.id)) {
      const schemaId = ids.Schema.get(record.schemaId);
      ids.Channel.set(record.id, await writer.registerChannel({ ...record, schemaId }));
    } else if (record.type === "Message") {
      await writer.addMessage({ ...record, channelId: ids.Channel.get(record.channelId) });
    }
  }
  await writer.end();
  fs.writeFileSync(target, writable.get());
}

rewrite(...process.argv.slice(2));
