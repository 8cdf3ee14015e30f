import { type CSSVariablesResolver, createTheme } from "@mantine/core";

const CLOSE = { "aria-label": "Close" };

export const theme = createTheme({
  primaryColor: "indigo",
  primaryShade: 8,
  defaultRadius: "md",
  cursorType: "pointer",
  respectReducedMotion: true,
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  headings: {
    fontWeight: "620",
    sizes: { h1: { fontSize: "1.5rem" }, h2: { fontSize: "1.125rem" }, h3: { fontSize: "1rem" } },
  },
  components: {
    Card: { defaultProps: { withBorder: true, padding: "lg" } },
    Badge: { defaultProps: { variant: "light", tt: "none", fw: 560 } },
    Modal: { defaultProps: { closeButtonProps: CLOSE } },
    Drawer: { defaultProps: { closeButtonProps: CLOSE, position: "right" } },
    // A dialog's header would count as a second banner of the page.
    ModalHeader: { defaultProps: { role: "none" } },
    DrawerHeader: { defaultProps: { role: "none" } },
    Notification: { defaultProps: { closeButtonProps: CLOSE, withBorder: true } },
  },
});

/** The library's own are too faint for WCAG's contrast of 4.5. `--backdrop` lies behind cards, and `--rule` divides them. */
export const readableColors: CSSVariablesResolver = () => ({
  variables: {},
  dark: {
    "--backdrop": "var(--mantine-color-dark-8)",
    "--rule": "var(--mantine-color-dark-4)",
    "--mantine-color-dimmed": "#a6abb3",
    "--mantine-color-placeholder": "#9ba1aa",
    "--mantine-color-error": "#ff8787",
    "--mantine-color-anchor": "var(--mantine-color-indigo-3)",
  },
  light: {
    "--backdrop": "var(--mantine-color-gray-0)",
    "--rule": "var(--mantine-color-gray-3)",
    "--mantine-color-dimmed": "#5c636e",
    "--mantine-color-placeholder": "#6b7280",
    "--mantine-color-error": "#c92a2a",
    "--mantine-color-indigo-light-color": "#2b3f9e",
    "--mantine-color-green-light-color": "#1b6b2f",
    "--mantine-color-yellow-light-color": "#7a4a00",
    "--mantine-color-red-light-color": "#a61e1e",
  },
});
