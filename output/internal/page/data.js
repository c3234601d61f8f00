// The policy, unpacked from the JSON at the end of the page.

const byId = (id) => document.getElementById(id);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const modulo = (x, period) => ((x % period) + period) % period;
const minus = (text) => text.replaceAll("-", "−");
const grouped = (x) => x.toLocaleString("en-US", { maximumSignificantDigits: 12 });

// The z2 axis is a circle of this length, on which −2 and 2 are the same state.
const TURN = 4;
const rolled = (z2) => (Math.abs(z2) <= TURN / 2 ? z2 : modulo(z2 + TURN / 2, TURN) - TURN / 2);

// A list is stored as base64 of zlib of its differences as zigzag varints.
async function unpack({ count, bytes }, List) {
  const text = atob(bytes);
  const compressed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) compressed[i] = text.charCodeAt(i);
  const stream = new Blob([compressed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const varints = new Uint8Array(await new Response(stream).arrayBuffer());
  const list = new List(count);
  for (let i = 0, at = 0, last = 0; i < count; i++) {
    let zigzag = 0;
    for (let scale = 1, more = true; more; scale *= 128) {
      zigzag += (varints[at] & 127) * scale;
      more = varints[at++] > 127;
    }
    last += zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
    list[i] = last;
  }
  return list;
}

async function unpackBlock(block) {
  const upperBytes = await unpack(block.cash, Uint32Array);
  return {
    ...block,
    moves: await unpack(block.moves, Uint32Array),
    green: await unpack(block.green, Uint8Array),
    cash: new Float32Array(upperBytes.map((bits) => bits << 8).buffer),
  };
}

async function unpackMap(map) {
  const billionths = async (list) => (await unpack(list, Float64Array)).map((x) => x / 1e9);
  const windowOf = ([z1, z2]) => ({ z1, z2 });
  return {
    ...map,
    rows: Math.ceil(map.z1Points / map.rowsPerCell),
    actions: await unpack(map.actions, Uint8Array),
    values: await unpack(map.values, Int32Array),
    columns: await billionths(map.columns),
    z1: await billionths(map.z1),
    z2: await billionths(map.z2),
    opening: windowOf(map.opening),
    zoom: windowOf(map.zoom),
  };
}

async function loadPolicy() {
  const stored = JSON.parse(byId("policy").textContent);
  return {
    ...stored,
    steps: await unpack(stored.steps, Uint32Array),
    blocks: await Promise.all(stored.blocks.map(unpackBlock)),
    map: stored.map && (await unpackMap(stored.map)),
  };
}

byId("status").textContent = "Unpacking the policy; this needs a browser from 2023 or later.";
const policy = await loadPolicy();
byId("status").textContent = "";

// An action is a list of blocks, numbered from 1. After the last step it is empty.
const actionAt = (step) => policy.blocks.flatMap((block, index) => (block.green[step] ? [index + 1] : []));
const numberOf = (blocks) => policy.actions.findIndex((action) => `${action.blocks}` === `${blocks}`) + 1;
const colourOf = (blocks) => policy.actions[numberOf(blocks) - 1]?.colour;
const actionName = (blocks) => (policy.blocks.length === 3 ? `a${"₀₁₂₃₄₅₆₇"[numberOf(blocks)]} = ` : "") + `{${blocks}}`;

function swatch(background, className = "swatch") {
  const element = Object.assign(document.createElement("span"), { className });
  element.style.background = background;
  return element;
}
