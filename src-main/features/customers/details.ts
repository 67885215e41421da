import { z } from 'zod';
import { emailAddress, typedLine, typedLines } from '../../base/text.ts';

export const detailsShape = z.object({
  name: z.string(),
  email: z.string(),
  phone: z.string(),
  company: z.string(),
  /** As it goes on an envelope, with line breaks. */
  address: z.string(),
  notes: z.string(),
  /** What another system calls them, such as an import's customer id. */
  reference: z.string(),
});
export type CustomerDetails = z.infer<typeof detailsShape>;

export const FIELDS = detailsShape.keyof().options;
export const NO_DETAILS: CustomerDetails = {
  name: '',
  email: '',
  phone: '',
  company: '',
  address: '',
  notes: '',
  reference: '',
};

const MAX_NOTES = 4000;

export function digitsOf(text: string): string {
  return text.normalize('NFKC').replace(/\D/g, '');
}

const email = emailAddress('The email address');

export const typedPhone = typedLine('The phone number', 40).refine(
  (text) => text === '' || digitsOf(text).length >= 4,
  'The phone number needs at least four digits.',
);

/** What may be typed or imported. A field that is left out is left alone, and an empty one is cleared. */
export const typedDetails = z
  .strictObject({
    name: typedLine('The name', 150),
    email: typedLine('The email address', 254).refine(
      (text) => text === '' || email.safeParse(text).success,
      'The email address must be one address, such as name@example.com.',
    ),
    phone: typedPhone,
    company: typedLine('The company', 150),
    address: typedLines('The address', 500),
    notes: typedLines('The notes', MAX_NOTES),
    reference: typedLine('The reference', 100),
  })
  .partial();

/** Empty when nothing says who they are. */
export function labelOf({ name, company, email, phone }: CustomerDetails): string {
  return name || company || email || phone;
}

/** The kept record's details, with its gaps filled from the duplicate, and both their notes. */
export function combined(kept: CustomerDetails, duplicate: CustomerDetails): CustomerDetails {
  const details = { ...NO_DETAILS };
  for (const field of FIELDS) details[field] = kept[field] || duplicate[field];
  const notes = `${kept.notes}\n${duplicate.notes}`.trim();
  // Notes too long to edit stay on the duplicate, which the customer's page still shows.
  if (!kept.notes.includes(duplicate.notes) && notes.length <= MAX_NOTES) details.notes = notes;
  return details;
}
