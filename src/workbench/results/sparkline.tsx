import type { ReactNode } from "react";
import { SPARK_HEIGHT, SPARK_WIDTH, type SparkPath } from "../../writers/charts/sparkline.ts";

export function Sparkline({ paths = [] }: { paths?: readonly SparkPath[] }): ReactNode {
  return (
    <svg className="sparkline" width={SPARK_WIDTH} height={SPARK_HEIGHT} aria-hidden>
      {paths.map(({ d, color }) => (
        <path key={color} d={d} stroke={color} />
      ))}
    </svg>
  );
}
