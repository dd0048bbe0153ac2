// What the scripts share. Each view describes its own `data`, beside the code that reads it.

/** What Streamlit hands to a script's default export. */
interface Component<Data = any> {
  parentElement: HTMLElement;
  data: Data;
  setStateValue(name: string, value: unknown): void;
  setTriggerValue(name: string, value: unknown): void;
}

/** A Plotly figure, as `charts/style.py` builds it. */
interface Figure {
  data: Record<string, any>[];
  layout: Record<string, any>;
}

/** The keys of each trace, by its place, and of the layout, in which a frame differs from its figure. */
interface Patch {
  data: Record<number, Record<string, any>>;
  layout?: Record<string, any>;
}

/** A `Chart` of `charts/style.py`. */
interface Chart {
  key: string;
  title: string;
  caption: string;
  figure: Figure;
  margin?: Record<string, number>;
}

/** An element that Plotly has drawn in, with what Plotly keeps on it. */
interface ChartElement extends HTMLElement {
  data?: Figure["data"];
  layout?: Figure["layout"];
  _fullLayout?: Record<string, any>;
}

type Paint = (element: ChartElement, figure: Figure, patch?: Patch) => void;

/** What a saved picture says that it is of, and how its file's name starts. */
interface PictureName {
  subject: string;
  stem: string;
}

/** The part of a page that one script draws. */
interface View {
  /** Called for each new `data`, and on a change of theme. */
  update(component: Component): void;
  /** Ends any timers and listeners. */
  stop?(): void;
  /** In place of the name that Python gave. */
  pictureName?(): PictureName;
}

interface ViewClass {
  new (root: HTMLElement, paint: Paint): View;
  drawsCharts?: boolean;
}

/** The parameters of the walk. */
interface Model {
  kappa: number;
  n_steps: number;
}

interface Window {
  Plotly?: any;
  /** The page, and the stop of the tour, that was last drawn. */
  urncorePlace?: string;
}
