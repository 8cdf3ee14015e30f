import { Skeleton, Stack, Text } from "@mantine/core";
import { type ReactNode, useEffect, useState } from "react";
import { Problems } from "./problems.tsx";

interface Props {
  file: Blob;
  /** What it is, for those who cannot see it. */
  label: string;
  maxPages?: number;
  /** Of each page's picture, in pixels. */
  width?: number;
}

interface Drawn {
  pictures: string[];
  count: number;
}

const UNREADABLE = { place: "", cause: "The PDF cannot be shown here.", fix: "Download it instead." };
const PAGE = { width: "100%", border: "1px solid var(--rule)", borderRadius: 4 };

async function draw(file: Blob, maxPages: number, width: number): Promise<Drawn> {
  // Once its worker's module is loaded, the library needs no second file.
  const [{ getDocument }] = await Promise.all([
    import("pdfjs-dist/legacy/build/pdf.mjs"),
    import("pdfjs-dist/legacy/build/pdf.worker.mjs"),
  ]);
  const task = getDocument({ data: await file.arrayBuffer(), isEvalSupported: false, useWasm: false });
  try {
    const pdf = await task.promise;
    const pictures: string[] = [];
    for (let number = 1; number <= Math.min(pdf.numPages, maxPages); number++) {
      const page = await pdf.getPage(number);
      const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
      const canvas = Object.assign(document.createElement("canvas"), { width, height: viewport.height });
      await page.render({ canvas, viewport }).promise;
      pictures.push(canvas.toDataURL());
    }
    return { pictures, count: pdf.numPages };
  } finally {
    await task.destroy();
  }
}

/** A PDF's first pages as pictures, since phones show no PDF within a page. */
export function PdfPages({ file, label, maxPages = 5, width = 1200 }: Props): ReactNode {
  const [drawn, setDrawn] = useState<Drawn | "failed">();
  useEffect(() => {
    let isCurrent = true;
    void draw(file, maxPages, width)
      .catch(() => "failed" as const)
      .then((result) => isCurrent && setDrawn(result));
    return () => {
      isCurrent = false;
    };
  }, [file, maxPages, width]);

  if (!drawn) return <Skeleton style={{ aspectRatio: "1 / 1.41" }} />;
  if (drawn === "failed") return <Problems problems={[UNREADABLE]} />;
  const pages = drawn.pictures.map((src, index) => ({ src, alt: `${label}, page ${index + 1}` }));
  return (
    <Stack gap="sm">
      {pages.map(({ src, alt }) => (
        <img key={alt} src={src} alt={alt} style={PAGE} />
      ))}
      {maxPages > 1 && drawn.count > maxPages && (
        <Text size="sm" c="dimmed" ta="center">
          The first {maxPages} of {drawn.count} pages
        </Text>
      )}
    </Stack>
  );
}
