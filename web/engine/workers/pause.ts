/** Resumes in a later task, so that the page can paint and take input in between. */
export const pause = () => new Promise((resume) => setTimeout(resume));
