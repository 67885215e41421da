const words = (text: string) => text.trim().split(/\s*,\s*/);

/** The same numbers for the same seed, so that two runs build the same shop. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** From 0 up to but not including 1. */
  fraction() {
    let mixed = (this.#state = (this.#state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit: number) {
    return Math.floor(this.fraction() * limit);
  }

  /** Low numbers come most often: the first tenth of them about half the time. */
  popular(limit: number) {
    return Math.floor(this.fraction() ** 3 * limit);
  }

  oneIn(odds: number) {
    return this.below(odds) === 0;
  }

  pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.below(choices.length)];
  }
}

const GOODS = Object.entries({
  Climbing: `climbing shoe, chalk bag, harness, quickdraw, locking carabiner, belay device, rope,
    sling, crash pad, finger tape, helmet, hangboard, brush, liquid chalk, cam, nut set`,
  Clothing: `T-shirt, hoodie, fleece, rain jacket, down vest, trousers, shorts, leggings, beanie,
    gloves, socks, base layer, sun hat, neck warmer, windbreaker, sports bra`,
  Camping: `tent, sleeping bag, sleeping mat, stove, kettle, lantern, head torch, tarp, hammock,
    water filter, mug, spork, dry bag, folding chair, compass, first aid kit`,
  Running: `trail shoe, road shoe, hydration vest, soft flask, gaiters, poles, race belt, insoles,
    arm sleeves, visor, foam roller, massage ball, reflective band, laces`,
  Cycling: `inner tube, tyre, saddle, pump, chain oil, bottle cage, pannier, bell, rear light,
    multi-tool, brake pads, bar tape, mudguard, pedals, lock`,
  Food: `energy bar, trail mix, oat flapjack, crème brûlée gel, jalapeño jerky, müsli, açaí bites,
    electrolyte tabs, cold brew, matcha latte, dried mango, protein shake, miso soup`,
  Books: `guidebook, trail map, field guide, training diary, atlas, calendar, postcard set, poster`,
  Care: `hand balm, sunscreen, lip salve, blister plasters, insect spray, boot wax, down wash`,
}).map(([category, list]) => ({ category, things: words(list) }));

export const CATEGORIES = GOODS.map(({ category }) => category);

const BRAND_STARTS = words(`Alp, Bera, Crag, Dun, Elk, Fjäll, Gran, Holm, Isar, Jura, Kest, Lyn,
  Mont, Nord, Orr, Pyr, Quar, Rav, Sier, Tor, Ull, Vall, Wyn, Xan, Yar, Zer`);
const BRAND_ENDS = words('ica, wood, line, stone, berg, ero, works, field, ova, mark, haus, ridge');
const QUALITIES = words(`Ultralight, Classic, Pro, Merino, Recycled, Junior, Women’s, Men’s, Alpine,
  Compact, Organic, Thermal, All-weather, Expedition, Everyday, Vintage, Sport, Trek, Summit, Été`);
const FINISHES = words(`black, slate, moss, rust, ochre, navy, teal, plum, sand, ivory, crimson,
  250 ml, 500 ml, 1 l, 60 g, 300 g, 2-pack, 6-pack, 9.8 mm, 60 cm, Mk II, 2024, 限定, 30 m`);
const SIZES = ['Small', 'Medium', 'Large'];

function ean13(serial: number) {
  const body = `50${String((serial * 7_919_311) % 10 ** 10).padStart(10, '0')}`;
  const weighted = Array.from(body, (digit, at) => Number(digit) * (at % 2 ? 3 : 1));
  return `${body}${(10 - (weighted.reduce((total, value) => total + value) % 10)) % 10}`;
}

/** The catalogue's nth item. One in ten comes in three sizes. */
export function itemAt(index: number) {
  const dice = new Dice(index);
  const { category, things } = dice.pick(GOODS);
  const brand = dice.pick(BRAND_STARTS) + dice.pick(BRAND_ENDS);
  const cents = 150 + dice.popular(400) * 50 - dice.below(2);
  return {
    name: `${brand} ${dice.pick(QUALITIES)} ${dice.pick(things)}, ${dice.pick(FINISHES)}`,
    category,
    cost: (Math.round(cents * 0.55) / 100).toFixed(2),
    variants: (index % 10 === 9 ? SIZES : ['']).map((name, size) => ({
      name,
      sku: `${brand.slice(0, 2).toUpperCase()}-${10_000 + index}${name.slice(0, 1)}`,
      barcodes: [ean13(index * SIZES.length + size)],
      price: (cents / 100).toFixed(2),
    })),
  };
}

const GIVEN =
  words(`Aaliyah, Adam, Aiko, Amara, Ana, Andrés, Anna, Arjun, Ben, Björn, Camille, Carlos,
  Chloé, Chidi, Daniel, David, Deepa, Elena, Emma, Ethan, Fatima, Finn, Grace, Hannah, Hassan, Ingrid,
  Isaac, Jack, James, Jin, José, Julia, Kai, Kwame, Laura, Leila, Liam, Łucja, Maria, Mary Ann, Mateo,
  Mei, Michael, Mohammed, Nadia, Noah, Olivia, Omar, Priya, Quinn, Rosa, Sam, Sarah, Seán, Sofia,
  Søren, Thomas, Uma, Victor, Wei, Ximena, Yusuf, Zoë, Мария, 美咲`);
const FAMILY = words(`Smith, Johnson, García, Nguyen, Patel, Williams, Brown, Kim, Müller, Chen,
  O’Brien, Rodríguez, Jones, Singh, Okafor, Rossi, Kowalski, Haddad, Silva, Andersson, van der Berg,
  Tanaka, Dubois, Cohen, MacLeod, Yılmaz, Novák, Ali, Иванова, 佐藤`);
const FAMILY_STARTS = words(`Ash, Black, Brad, Cald, Dal, East, Fair, Gold, Hart, Ing, Kings, Lang,
  Mar, New, Oak, Pem, Red, Stan, Thorn, Under, Wake, Whit, Yard`);
const FAMILY_ENDS = words('by, ford, ley, ton, well, wood, man, son, er, ham, wick, more, field');
const DOMAINS = ['example.com', 'example.org', 'mail.example', 'post.example'];

/** The nth customer. Common family names are shared by hundreds, as they are in a town. */
export function customerAt(index: number) {
  const dice = new Dice(-1 - index);
  const family = dice.oneIn(2)
    ? FAMILY[dice.popular(FAMILY.length)]
    : dice.pick(FAMILY_STARTS) + dice.pick(FAMILY_ENDS);
  const name = `${dice.pick(GIVEN)} ${family}`;
  const mailbox = name.toLowerCase().replace(/[^a-z]/g, '');
  return {
    name,
    email: dice.oneIn(5) ? '' : `${mailbox}${index}@${dice.pick(DOMAINS)}`,
    phone: dice.oneIn(4) ? '' : `${200 + dice.below(800)} 555 ${1000 + dice.below(9000)}`,
    company: dice.oneIn(20) ? `${dice.pick(FAMILY_STARTS)}gate Outdoor Club` : '',
  };
}

/** Every fifth customer is a member, and has a tag. */
export const CUSTOMERS_A_MEMBER = 5;
export const tagAt = (member: number) => `M${100_000 + member}`;
