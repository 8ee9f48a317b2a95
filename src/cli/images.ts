// What the commands need for data that are images.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { ImageShape } from "../methods/image/image-shape.js";

function imageSize(text: string): ImageShape {
  const [, height, width] = (/^(\d+)\s*[x×]\s*(\d+)$/i.exec(text) ?? []).map(Number);
  if (height > 0 && width > 0) return [height, width];
  throw new InvalidArgumentError("It must be a height and a width, such as 128x48.");
}

export function addImageFlags(command: Command): Command {
  const color = new Option("--color <kind>", "how to read images (default: grey if all are)").choices(["grey", "rgb"]);
  return command
    .option("--size <HxW>", "resize images to this height and width, such as 128x48", imageSize)
    .addOption(color);
}
