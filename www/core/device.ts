/** Whether this is a phone or a tablet, with little memory and a keyboard that covers the page. */
export const isHandheld = () => matchMedia("(pointer: coarse), (max-width: 700px)").matches;
