import { NUMBER_KEYS, type NumberKey } from '../../solver/model/station-fields.js';
import { parseUnit, type Unit } from './units.js';

// What headers and keys mean, in any case and spacing. Names are in order of preference. Those after a bar are
// vague, and give way to any other column for the same field.

const NAMES = {
  name: 'name,station name,machine name,station,machine,workstation,operation,work center,work centre,resource,equipment,process,process step,maschine,arbeitsplatz|op,step,stage,cell,asset,station id,machine id,description,id',
  mean: 'mean,mean time,average,avg,average time,avg time,mittelwert|',
  duration:
    'cycle time,ct,processing time,process time,proc time,service time,operation time,machine time,duration,zykluszeit,taktzeit,bearbeitungszeit,dauer|time,times,cycle times,processing times,cycle,elapsed,elapsed time,takt,takt time,zeit',
  rate: 'rate,processing rate,service rate,production rate|speed,throughput,output,mu',
  scv: 'scv,cv2,c2,cs2,cv squared,squared cv,squared coefficient of variation|',
  cv: 'cv,cov,coefficient of variation,coeff of variation,coef var,coeff var,variation coefficient,rsd,variationskoeffizient|',
  sd: 'sd,std,stdev,std dev,stdv,standard deviation,std deviation,standard dev,sigma,σ,standardabweichung,stabw|deviation',
  variance: 'variance,var,σ2,varianz|',
  distribution: 'distribution,dist,distribution type,verteilung|',
  phaseType: 'phase type|',
  samples: 'samples,observations,observed times,samples file,sample file|',
  mtbf: 'mtbf,mttf,mean time between failures,mean time between failure,mean time to failure,mean time to fail,time between failures,time to failure,mean uptime,time between stops,mean time between stops,time between breakdowns|',
  mttr: 'mttr,mean time to repair,mean time to recover,mean time to recovery,mean time to restore,time to repair,repair time,mean repair time,mean downtime,mdt,downtime per stop,downtime per failure,stop duration,repair duration|',
  low: 'low,min time,minimum time,optimistic|',
  mode: 'mode,most likely|',
  high: 'high,max time,maximum time,pessimistic|',
  machines: 'machines,machine count,number of machines,no of machines,parallel machines|',
  feeds: 'feeds,next station,successor|',
  arrivals: 'arrivals|',
  yield: 'yield|',
  scrap: 'scrap,scrap rate,reject rate,defect rate|',
  rework: 'rework,rework rate|',
  setup: 'setup,setup time,changeover,changeover time|',
  transit: 'transit,transit time,transfer time,conveyor time|',
  batch: 'batch,parts per cycle|',
  everyParts: 'every parts|',
  clock: 'clock|',
  byProduct: 'by product|',
  stops: 'stops|',
  failureRate: 'failure rate|',
  repairRate: 'repair rate|',
  availability: 'availability,avail,technical availability,verfugbarkeit|uptime',
  buffer:
    'buffer,buffer after,buffer size,buffer capacity,buffers,buffer size after,buffer places,buffer slots,output buffer,downstream buffer,puffer|places',
  bufferBefore: 'buffer before,input buffer,upstream buffer,buffer size before|',
  minBuffer: 'min buffer,buffer min,minimum buffer,min buffer size|',
  maxBuffer: 'max buffer,buffer max,maximum buffer,max buffer size|',
  bufferCost: 'buffer cost,cost per place|',
  unit: 'unit,units,time unit,einheit|',
  start:
    'start,start time,started,started at,start timestamp,start ts,begin,begin time,time in,cycle start,beginn|in,from',
  end: 'end,end time,ended,ended at,end timestamp,end ts,finish,finish time,finished,finished at,stop,stop time,completed at,time out,cycle end,ende|out,to,completed',
  part: 'part,part id,part no,part number,serial,serial no,serial number,job,job id,workpiece,piece,item,unit id|',
  position: 'position,pos,station no,station number,step no|sequence,seq',
} as const;

export type Field = keyof typeof NAMES | NumberKey;

export interface Label {
  /** Null if the text names only a unit, or nothing known. */
  field: Field | null;
  /** Lower is preferred. */
  rank: number;
  vague: boolean;
  unit: Unit | null;
  /** The text without its unit, squeezed. */
  stem: string;
  /** Words in brackets that are no known unit. */
  remark: string | null;
}

const LONGEST = 120;
const KNOWN = new Map<string, Pick<Label, 'field' | 'rank' | 'vague'>>();
const OWN_NAMES = Object.fromEntries(NUMBER_KEYS.map((key) => [key, `${key}|`]));
for (const [field, list] of Object.entries({ ...OWN_NAMES, ...NAMES }) as [Field, string][]) {
  const [clear, vague] = list.split('|').map((names) => names.split(',').filter(Boolean));
  for (const [rank, name] of [...clear, ...vague].entries())
    KNOWN.set(squeeze(name), { field, rank, vague: rank >= clear.length });
}

/** Letters and digits only, in lower case and without accents. */
export function squeeze(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Reads "Cycle Time", "MTTR (min)", "mttr_min", "mean in seconds" or "CV %". */
export function parseLabel(cell: unknown): Label {
  const text =
    typeof cell === 'string' && cell.length <= LONGEST ? cell.normalize('NFKC').replace(/\s+/g, ' ') : '';
  const brackets = [...text.matchAll(/[([{]([^)\]}]*)[)\]}]/g)].map(([, inside]) => inside.trim());
  const outside = text
    .replace(/[([{][^)\]}]*[)\]}]/g, ' ')
    .replace(/[*:\s]+$/, '')
    .trim();
  const { stem, unit: trailing } = splitUnit(outside);
  // "CV (squared)" and "Buffer (min)" are other fields than their stems.
  const joined = brackets.flatMap((inside) => [stem + squeeze(inside), squeeze(inside) + stem]);
  const other = joined
    .map((whole) => KNOWN.get(whole))
    .find((one) => one && one.field !== KNOWN.get(stem)?.field);
  const isUnitOfTime = KNOWN.get(stem)?.field === 'duration' && brackets.some(readUnit);
  if (other && KNOWN.has(stem) && brackets.length === 1 && !isUnitOfTime)
    return { ...other, unit: trailing, stem, remark: null };
  const unit = brackets.map(readUnit).find(Boolean) ?? trailing;
  const known = lookUp(stem) ?? (stem === '' && unit?.kind === 'rate' ? KNOWN.get('rate') : undefined);
  // "Cycle time (SD)" is a standard deviation.
  const qualifier = brackets.map((inside) => KNOWN.get(squeeze(inside))).find(Boolean);
  const meaning = (known?.field === 'duration' && qualifier) ||
    known || { field: null, rank: 0, vague: true };
  const remark = brackets.find(
    (inside) => /\p{L}/u.test(inside) && !readUnit(inside) && !KNOWN.has(squeeze(inside)),
  );
  return { ...meaning, unit, stem, remark: remark ?? null };
}

function readUnit(text: string): Unit | null {
  // A variance is in the square of its unit.
  return parseUnit(text.replace(/^in /i, '').replace(/(?<=[a-z])\^?2$/i, ''));
}

function splitUnit(text: string): { stem: string; unit: Unit | null } {
  if (!text.endsWith('%') && lookUp(squeeze(text))) return { stem: squeeze(text), unit: null };
  const words = text
    .replace(/(?<=[a-z])(?=[A-Z][a-z]|S$|H$)|(?=%)/g, ' ')
    .split(/[\s_,-]+|(?=\/)/)
    .filter(Boolean);
  for (let first = 0; first < words.length; first++) {
    const [stem, ending] = [squeeze(words.slice(0, first).join('')), words.slice(first).join(' ')];
    // The slash of "time/s" divides by the unit; that of "rate/s" belongs to it.
    const isTime = first > 0 && !/rate$/i.test(lookUp(stem)?.field ?? 'rate');
    const unit = readUnit(isTime ? ending.replace(/^\//, '') : ending);
    if (unit) return { stem, unit };
  }
  return { stem: squeeze(text), unit: null };
}

/** A statistic may stand before or after the name of the time: "avg cycle time", "cycle time SD". */
function lookUp(stem: string): Pick<Label, 'field' | 'rank' | 'vague'> | undefined {
  if (KNOWN.has(stem)) return KNOWN.get(stem);
  for (let cut = 2; cut < stem.length - 1; cut++) {
    const halves = [stem.slice(0, cut), stem.slice(cut).replace(/^of/, '')].map((half) => KNOWN.get(half));
    const time = halves.findIndex((half) => half?.field === 'duration');
    const statistic = halves[1 - time];
    if (time >= 0 && /^(mean|scv|cv|sd|variance|distribution)$/.test(statistic?.field ?? ''))
      return statistic;
  }
  return undefined;
}
