// The motion of motion.py.
export const large = process.argv.includes("--large");
export const steps = [...Array(large ? 720 : 30).keys()];

function left(step) {
  const s = step / (steps.length - 1);
  return 1 - s * s * (3 - 2 * s);
}

export function position(demo, step) {
  const u = left(step);
  return [(0.3 + 0.1 * demo) * u + 0.1, 0.2 - (0.2 + 0.05 * demo) * u * u, 0.4 * u * (1 - u) + 0.3];
}

export function quaternion(step) {
  const u = left(step) / 3;
  return [0, 0, (2 * u) / (1 + u * u), (1 - u * u) / (1 + u * u)];
}

export const stamp = (step) => 1_700_000_000_923_456_789n + 20_000_000n * BigInt(step);
export const received = (step) => stamp(step) + 1_000_000n * BigInt(step + 1);
