import { Plus, Tags } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import type { Category } from '../station/shapes.ts';
import {
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Row,
  Select,
  TextField,
  useFields,
} from '../ui/index.ts';

const COLOURS: readonly (readonly [Category['colour'], string])[] = [
  ['green', 'Green'],
  ['blue', 'Blue'],
  ['purple', 'Purple'],
  ['amber', 'Amber'],
  ['red', 'Red'],
  ['grey', 'Grey'],
];

function CategoryForm({ category }: { category?: Category }): ReactNode {
  const { values, bind } = useFields({
    name: category?.name ?? '',
    colour: category?.colour ?? 'green',
  });
  return (
    <Form
      submit="Save category"
      action={() => call('catalog.saveCategory', { ...values, id: category?.id })}
    >
      <TextField label="Name" {...bind('name')} />
      <Select label="Colour" options={COLOURS} {...bind('colour')} />
    </Form>
  );
}

function CategoryRow({ category }: { category: Category }): ReactNode {
  const { id, name, colour } = category;
  const title = (
    <>
      <span className="swatch" data-colour={colour} />
      {name}
    </>
  );
  return (
    <Row title={title}>
      <DialogButton title="Edit category" dialog={<CategoryForm category={category} />}>
        Edit
      </DialogButton>
      <ConfirmButton
        question={`Remove ${name}?`}
        consequence="Its items stay on sale, without a category."
        confirm="Remove the category"
        action={() => call('catalog.removeCategory', { id })}
      >
        Remove
      </ConfirmButton>
    </Row>
  );
}

export function Categories(): ReactNode {
  const query = useStation('catalog.categories');
  return (
    <>
      <Loaded query={query}>
        {(categories) =>
          categories.length === 0 ? (
            <Empty icon={Tags} title="No categories yet">
              Each one becomes a shelf on the Sell screen.
            </Empty>
          ) : (
            <ul>
              {categories.map((category) => (
                <CategoryRow key={category.id} category={category} />
              ))}
            </ul>
          )
        }
      </Loaded>
      <DialogButton icon={Plus} title="New category" dialog={<CategoryForm />}>
        New category
      </DialogButton>
    </>
  );
}
