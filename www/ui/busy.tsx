interface BusyProps {
  label: string;
  /** From 0 to 1, where it is known. */
  share?: number;
  onCancel: () => void;
}

/** Progress and a way out. The style sheet holds it back briefly, so quick work does not flash. */
export function Busy({ label, share, onCancel }: BusyProps) {
  return (
    <div class="busy">
      {label}
      {share === undefined ? <progress aria-label={label} /> : <progress aria-label={label} value={share} />}
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
