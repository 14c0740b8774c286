// The browser holds every setting: the texts of each tab's controls, and the server's last reply.

export const state = { tab: "", forms: {}, attachments: {}, reply: { errors: {}, notes: {}, marks: {}, numbers: {} } };
export const form = (tab = state.tab) => (state.forms[tab] ??= { texts: {}, good: {} });
export const address = () => location.href.split("#")[0];
