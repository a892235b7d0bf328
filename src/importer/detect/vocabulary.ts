// What the headers of tables and the keys of studies mean. Case, spacing and accents do not count.

/**
 * The names of each field, in order of preference. Those after a bar are vague, and give way to a clear one. A field of
 * a station that is not listed goes by its own name.
 */
export const NAMES = {
  // What a row is about. A table may have several of these, as for the machines of each step.
  name: 'name,station name,station,workstation,workstation name,work center,work centre,station id,workstation id,work center id,arbeitsplatz,estacion,estacao,puesto,posto,poste,poste de travail,postazione,stanowisko,werkplek,stazione,станция,участок,工位,工站,工作站,ステーション,작업장|ws,cell,description,id',
  machine:
    'machine name,machine,machine id,machine no,machine number,machine code,resource,resource id,resource name,equipment,equipment id,equipment name,maschine,anlage,maquina,macchina,equipo,станок,оборудование,设备,机器,設備,機械,설비|asset,asset name,asset id',
  step: 'operation,operation name,process,process name,process step,step name,stage name,activity,activity name,step id,operation id,process id,stage id,arbeitsgang,arbeitsschritt,vorgang,prozess,prozessschritt,operacion,proceso,etapa,actividad,operacao,processo,operazione,etape,операция,процесс,этап,工序,工序名称,工程,工程名,공정,공정명|op,step,stage,phase,process type,operation code,op code,machine type,machine group',
  task: 'task,task name,element,work element,task description,element description,task id,tarea,tarefa,elemento,作業,要素作業,작업|',
  position:
    'position,pos,station no,station number,step no,step number,operation no,operation number,op no,op number,stage no,stage number,process no,sequence no,sequence number,seq no,step order,process order,station order,sequence order,operation sequence,routing sequence,reihenfolge,secuencia,sequencia,порядок,顺序,順序,순서|sequence,seq,order',

  mean: 'mean,mean time,average,avg,average time,avg time,mittelwert,media,promedio,moyenne,среднее,平均,平均值,平均値,평균|',
  duration:
    'cycle time,ct,processing time,process time,proc time,service time,operation time,operating time per part,machine time,machining time,station time,work content,work time,task time,assembly time,unit time,time per part,time per unit,time per piece,piece time,duration,smv,sam,zykluszeit,taktzeit,bearbeitungszeit,prozesszeit,dauer,tiempo de ciclo,tiempo ciclo,tiempo de proceso,duracion,tempo de ciclo,tempo ciclo,duracao,durata,temps de cycle,duree,время цикла,время обработки,длительность,周期时间,加工时间,循环时间,工时,标准工时,サイクルタイム,加工時間,作業時間,사이클타임,가공시간,작업시간|time,times,cycle times,processing times,cycle,elapsed,elapsed time,span,run time,pt,tc,takt,takt time,zeit,tiempo,tempo,temps,время,时间,节拍,時間,시간',
  rate: 'rate,processing rate,service rate,production rate,run rate|speed,throughput,output,mu',
  scv: 'scv,cv2,c2,cs2,cv squared,squared cv,squared coefficient of variation|',
  cv: 'cv,cov,coefficient of variation,coeff of variation,coef var,coeff var,variation coefficient,rsd,variationskoeffizient,coeficiente de variacion,коэффициент вариации,变异系数,変動係数,변동계수|',
  sd: 'sd,std,stdev,std dev,stdv,standard deviation,std deviation,standard dev,sigma,σ,standardabweichung,stabw,desviacion estandar,desvio padrao,ecart type,стандартное отклонение,ско,标准差,標準偏差,표준편차|deviation',
  variance: 'variance,var,σ2,varianz,varianza,дисперсия,方差,分散,분산|',
  distribution:
    'distribution,dist,distribution type,verteilung,distribucion,distribuicao,распределение,分布,분포|',
  phaseType: 'phase type|',
  samples: 'samples,observations,observed times,samples file,sample file|',
  low: 'low,optimistic,shortest,fastest,lower bound|minimum,lower,best,best case',
  mode: 'mode,most likely,most probable|likely,typical',
  high: 'high,pessimistic,longest,slowest,upper bound|max,maximum,upper,worst,worst case',
  byProduct: 'by product|',

  mtbf: 'mtbf,mttf,mean time between failures,mean time between failure,mean time to failure,mean time to fail,time between failures,time to failure,mean uptime,time between stops,mean time between stops,time between breakdowns,наработка на отказ,平均故障间隔,平均故障间隔时间,平均故障間隔|',
  mttr: 'mttr,mean time to repair,mean time to recover,mean time to recovery,mean time to restore,time to repair,repair time,mean repair time,mean downtime,mdt,downtime per stop,downtime per failure,stop duration,repair duration,reparaturzeit,время ремонта,平均修复时间,平均修理時間|',
  failureRate: 'failure rate|',
  repairRate: 'repair rate|',
  availability:
    'availability,avail,technical availability,verfugbarkeit,disponibilidad,disponibilidade,disponibilite,готовность,可用率,可動率,가용률|uptime',
  stops: 'stops|',
  clock: 'clock|',
  everyParts:
    'every parts,parts between changeovers,parts per changeover,changeover every,tool change every,parts per tool change,parts per tool|',

  machines:
    'machines,machine count,machines count,number of machines,no of machines,num machines,num of machines,n machines,nb machines,machine qty,machine quantity,qty machines,parallel machines,machines in parallel,parallel stations,parallel units,parallel servers,servers,number of servers,no of servers,num servers,anzahl maschinen,maschinenanzahl,maschinen,maquinas,numero de maquinas,nombre de machines,количество станков,число станков,станки,设备数量,设备数,机器数量,台数,설비수,설비대수|',
  feeds:
    'feeds,feeds into,next station,next step,next process,next operation,next machine,next op,successor,goes to,nachfolger|next,downstream,destination',
  predecessor:
    'predecessor,predecessors,immediate predecessor,immediate predecessors,previous station,preceded by,precedence,fed by,vorganger|previous,upstream',
  arrivals: 'arrivals|',
  scrap:
    'scrap,scrap rate,scrap ratio,scrap probability,scrap fraction,reject rate,rejection rate,defect rate,defective rate,defect probability,ausschuss,ausschussquote,ausschussrate,rebut,taux de rebut,refugo,брак,废品率,报废率,不良率,불량률|defect,defects,defective,reject,rejects,rejection',
  yield:
    'yield,yield rate,quality rate,good rate,pass rate,gutteilquote,выход годных,良率,良品率,合格率,歩留まり,수율|quality',
  rework:
    'rework,rework rate,rework probability,rework ratio,nacharbeit,nacharbeitsquote,retrabajo,retrabalho,返工率,手直し率|',
  setup:
    'setup,setup time,changeover,changeover time,co,co time,tool change time,rustzeit,время переналадки,переналадка,换型时间,换模时间,段取り時間|',
  transit:
    'transit,transit time,transfer time,conveyor time,transport time,travel time,move time,transfer time to next,transit to next,transportzeit,运输时间,搬送時間|transfer,transport,travel',
  lot: 'transfer lot,transfer lot size,transfer batch,transport lot|',
  batch:
    'batch,parts per cycle,pieces per cycle,pcs per cycle,units per cycle,parts per load,parts per shot,cavities,teile pro zyklus|',

  buffer:
    'buffer,buffer after,buffer size,buffer capacity,buffers,buffer size after,buffer places,buffer slots,output buffer,downstream buffer,buffer to next,buffer cap,puffer,puffergrosse,tampon,pulmao,буфер,накопитель,缓冲区,缓存,缓冲区容量,バッファ,버퍼|places',
  bufferBefore:
    'buffer before,input buffer,upstream buffer,buffer size before,queue capacity,input buffer size,input buffer capacity|',
  minBuffer: 'min buffer,buffer min,minimum buffer,min buffer size|',
  maxBuffer: 'max buffer,buffer max,maximum buffer,max buffer size|',
  bufferCost: 'buffer cost,cost per place|',
  perMetre: 'per metre,per meter,places per metre,places per meter,units per metre,units per meter|',
  perPack: 'per pack,units per pack,pack size,per case,units per case,case size|',

  // These exist in tables only.
  unit: 'unit,units,time unit,einheit|',
  rating: 'rating,performance rating,rating factor,pace rating,leistungsgrad,valoracion|',
  observation: 'observation|',
  product:
    'product,product type,product name,model,variant,part type,sku,produkt,producto,продукт,产品,製品,제품|',
  start:
    'start,start time,started,started at,start timestamp,start ts,start date,start datetime,start date time,time start,begin,begin time,began,time in,entry time,entered,entered at,check in,clock in,track in,move in,cycle start,beginn,startzeit,anfang,inicio,hora inicio,hora de inicio,debut,heure debut,heure de debut,date debut,inizio,ora inizio,начало,время начала,开始时间,开始,開始,開始時刻,開始時間,시작,시작시간|in,from,entry,von',
  end: 'end,end time,ended,ended at,end timestamp,end ts,end date,end datetime,end date time,time end,finish,finish time,finished,finished at,finish timestamp,finish date,stop,stop time,stopped at,complete timestamp,complete time,completed at,completion time,completion timestamp,completed timestamp,done at,time out,exit time,check out,clock out,track out,move out,cycle end,ende,endzeit,fin,hora fin,hora de fin,heure fin,heure de fin,date fin,ora fine,fim,конец,окончание,время окончания,结束时间,结束,終了,終了時刻,終了時間,종료,종료시간|out,to,completed,complete,completion,done,exit,bis',
  part: 'part,part id,part no,part number,serial,serial no,serial number,job,job id,job no,workpiece,piece,item,item id,unit id,product id,case,case id,run id,order id,order no,order number,work order,lot,lot id,batch id,batch no|',
  quantity:
    'qty completed,quantity completed,completed qty,completed quantity,qty produced,quantity produced,produced qty,produced quantity,parts produced,units produced,pieces produced,parts made,units made,qty made,qty done,good qty,qty good,good quantity,good parts,good count,good units,good pieces,output qty,gutmenge,stuckzahl,产量|qty,quantity,pieces,pcs,parts,count,part count,piece count,total count,produced,made,good,menge,cantidad,quantidade,quantite,количество,数量,수량',
  rejects:
    'qty rejected,rejected qty,quantity rejected,reject qty,reject count,rejected,rejected parts,scrap qty,qty scrap,qty scrapped,scrap quantity,scrap count,scrapped,defect count,defect qty,bad parts,bad qty,ausschussmenge|',
  cause:
    'cause,reason,downtime reason,stop reason,failure cause,failure mode,failure type,failure reason,root cause,fault,fault code,reason code,alarm,storgrund,ursache,causa,motivo,причина,原因,원인|',
} as const;

/** Words that leave a header's meaning as it is: "Base Cycle Time" is a cycle time. */
export const QUALIFIERS =
  'base,basic,ideal,nominal,normal,standard,theoretical,design,target,planned,plan,actual,real,current,measured,observed,estimated,est,expected,net,mean,avg,average,median,machine,station,process,processing,operation,op,step,job,of,the,per part,per unit,per piece,per cycle,per machine,each,value,soll,ist';

/** Times that are in minutes by definition. */
export const STANDARD_MINUTES = 'sam,smv';

/** Heads one of a time study's numbered readings, as in "Obs 3". */
export const READING_WORDS =
  'obs,observation,observed,trial,reading,cycle,sample,run,test,time,t,ct,cycle time,take,round,lap,measurement,measure,rep,replication,no,nr,n,c,r,o,x,zeit,tiempo,tempo,temps,время,时间,時間,messung,zyklus,ciclo,toma,muestra,lectura,medicao,замер,наблюдение,测量,次数,測定,측정';

/** Stands before a product's name in a header, as in "Model B". */
export const PRODUCT_WORDS = 'product,model,variant,type,sku,part,produkt,for';

/** In a header, any of these marks a column that has no bearing on throughput, whatever other words it has. */
export const HARMLESS_WORDS =
  'id,code,tag,serial,note,notes,comment,comments,remark,remarks,supplier,vendor,manufacturer,owner,asset,cost,costs,price,capex,opex,investment,wage,salary,budget,revenue,year,installed,built,age,date,exported,version,revision,rev,power,energy,voltage,consumption,co2,emissions,area,footprint,weight,mass,height,width,temperature,temp,pressure,vibration,humidity,torque,noise,priority,rank,room,building,floor,bay,zone,color,colour,phone,latitude,longitude,utilization,utilisation,idle,blocked,starved,waiting,wait,lead,takt,demand,cumulative,bemerkung,kommentar,lieferant,hersteller,baujahr,kosten,preis,примечание,备注,備考,비고';

/** Whole headers of the same kind. */
export const HARMLESS_NAMES =
  'no,nr,num,number,n,index,idx,row,sno,slno,srno,x,y,z,xpos,ypos,line,line no,plant,site,stages,stations,number of stations,total,sum,range,sample size,number of observations,n obs,inventory number,inventory no,unnamed 0,shift,week,day,month,序号,番号';

/** Words anywhere in a header that show what its column is about. */
export const WORDS = {
  line: 'line,lines,linie,fertigungslinie,produktionslinie,montagelinie,ligne,linea,linha,linia,lijn,hat,линия,产线,生产线,线体,ライン,라인,plant,factory,werk,scenario',
  place: 'shift,schicht,turno,site,building,hall,floor,bay,zone,area,room',
  crew: 'operator,worker,employee,crew,team,shift,user,technician,supervisor,observer,inspector,bediener,mitarbeiter,werker,schicht,operateur,equipe,operario,operador,turno',
  /** What rows can go by, other than stations. */
  subject:
    'product,products,model,models,variant,sku,article,style,family,vehicle,car,material,recipe,part,order,job,lot,customer,operator,worker,employee,date,day,week,month,shift,produkt,modell,artikel,variante,produit,modele,producto,modelo,produto,prodotto,modello,изделие,модель,产品,型号,製品,제품',
  code: 'no,nr,number,num',
  state: 'state,zustand,etat,estado,stato,состояние,状态,状態,상태',
  down: 'downtime,down,failure,breakdown,outage,stoppage,repair,fault,storung,stillstand,panne,arret,parada',
} as const;

/** Beside a word for a line, these still name one. */
export const LINE_QUALIFIERS =
  'id,name,no,nr,number,code,production,prod,assembly,manufacturing,packing,packaging,filling,smt,de,di,produccion,producao,produzione,montage';

/** Words in a cell for a machine that works, and for one that does not. */
export const RUNNING =
  'running,run,execute,executing,producing,production,productive,active,working,busy,operating,operational,processing,up,on,lauft,betrieb,produktion,marche,marcha,operando,produciendo,produzindo,работа,运行,稼働,가동';
export const NOT_RUNNING =
  'idle,down,downtime,fault,faulted,failure,stopped,stop,starved,blocked,off,held,suspended,waiting,standby,alarm,error,breakdown,inactive,storung,stillstand,panne,arret,parada,paro,parado,falla,falha,fermo,guasto,простой,停机,故障,停止,정지';

/** Units that no field has. */
export const FOREIGN_UNITS =
  'kw,kwh,w,hp,v,kg,g,t,lb,lbs,m2,sqm,sqft,mm,cm,c,f,bar,psi,db,rpm,eur,usd,gbp,inr,cny,jpy';

/** The fields that a column may be, and the words of its header that say so. The first entry that fits counts. */
export const AMBIGUITIES = {
  'availability,performance,yield':
    'oee,teep,efficiency,eff,effectiveness,productivity,performance,reliability,稼働率,效率',
  allowance: 'allowance,allowances,pfd,fatigue,suplemento,suplementos',
  'buffer,bufferBefore': 'wip,inventory,stock,queue,storage,buffer,kanban,fifo',
  'machines,batch,buffer,rate': 'capacity,cap,kapazitat,capacidad,capacidade,capacite,容量,产能',
  machines:
    'operator,operators,worker,workers,people,persons,staff,staffing,crew,manpower,manning,headcount,heads,fte,labor,labour,employees,werker,mitarbeiter,operarios,operadores,人数,인원',
  'batch,everyParts,lot': 'batch,lot,losgrosse,epe,epei,life',
  'scrap,yield,rework':
    'scrap,reject,rejects,rejected,defect,defects,yield,fpy,ftt,ftq,rty,rework,quality,ppm,ng,nok',
  'mtbf,mttr,availability':
    'downtime,down,uptime,failure,failures,fail,breakdown,breakdowns,repair,repairs,maintenance,stops,stoppage,stoppages,mtbf,mttr,availability',
  'setup,everyParts': 'setup,setups,changeover,changeovers',
  'cv,sd': 'variability,variation,spread,jitter,tolerance',
  'machines,batch': 'parallel,count,qty,quantity,units,resources,spindles,lanes,machines,copies,anzahl',
  'mean,plus,transit,byProduct.NAME':
    'time,times,duration,cycle,ct,load,unload,handling,manual,auto,walk,zeit,tiempo,tempo',
  rate: 'rate,speed,throughput,output,uph,jph,pph',
};

/** What each reading would mean, for the question that offers it. */
export const READINGS: Record<string, string> = {
  machines: 'so many work side by side, each on its own part',
  lot: 'parts set out for the next station only when so many have gathered',
  batch: 'a machine takes so many parts at once',
  buffer: 'the places after the station',
  bufferBefore: 'the places before the station',
  rate: "one machine's parts per unit of time",
  mean: "one machine's time for a part",
  'byProduct.NAME': 'the time for one product',
  observation: 'one of several readings of that time',
  failureRate: 'breakdowns for each unit of working time',
  name: 'it names the stations',
  machine: 'it names the machines of a station',
  task: 'it names the tasks of a station',
  feeds: 'it names the next station',
  predecessor: 'it names the stations before this one',
  distribution: 'it names the distribution of the time',
  unit: "it is the unit of the row's times",
  position: 'it orders the stations',
  start: 'when a visit or a stop began',
  end: 'when it ended',
  duration: 'how long it took',
  cause: 'the cause of a stop',
  plus: 'a time that is added to that of each part',
  transit: 'the time on the way to the next station',
  availability: 'the share of time that breakdowns leave; it needs an mttr',
  performance: 'the machine runs at this share of its speed, without stopping',
  allowance: 'each time is longer by this share',
  yield: 'the share of good parts',
  scrap: 'the share of parts that are thrown away',
  'scrap %': 'the percentage of parts that are thrown away',
  'rework %': 'the percentage of passes that are repeated',
  rework: 'the share of passes that are repeated',
  mtbf: 'the mean working time between failures',
  mttr: 'the mean length of one repair',
  setup: 'the time of one changeover',
  everyParts: 'the parts between changeovers',
  cv: 'the standard deviation as a share of the mean',
  'cv %': 'the standard deviation as a percentage of the mean',
  sd: 'the standard deviation',
  quantity: 'the parts that a row made',
  rejects: 'the parts of a row that were thrown away',
  ignore: 'it has no bearing on the line, or the other columns allow for it',
};

/** Words in a cell that mark a bad part. */
export const BAD_PART =
  'nok,ng,nio,fail,failed,reject,rejected,scrap,scrapped,bad,defect,defective,rework,reworked';
/** Words in a cell that say for how many parts the row's time is. */
export const BASES = {
  one: 'piece,pieces,pc,pcs,part,unit,each,ea,item,wafer,stuck,stk,teil,pieza,unidad,peca,unite,pezzo',
  several: 'lot,batch,load,order,run,pallet,tray,los,charge,auftrag,lote,lotto,hundred,100,1000,dozen',
};
/** In the label of a figure of the whole line, which may stand under its table. */
export const LINE_FIGURES =
  'takt,demand,target,operators,workers,people,manpower,efficiency,oee,hours,available,bedarf,demanda,meta,pessoas,operarios';
/** In the name of a row that gives only a buffer. */
export const BUFFER_NAME =
  /buf|puffer|conveyor|belt|band|queue|stor(e|age)|stock|lager|speicher|rack|accumul|fifo|wip|gap|^[bpq][ -]?\d+$|→|->|^\W+$/i;
/** In a station's name or in a remark beside it, these say that it works on several parts at once. */
export const SEVERAL_AT_ONCE =
  /(^|[\s(])(\d+ ?[x×]|[x×] ?\d+)($|[\s)])|parall?el|\d+ (machines|maschinen|cavities|spindles|lanes)|\d+ (parts|pcs|pieces|units) (per|at|in|a) |batch of \d/i;

/** In a column of stations before, these begin the line. */
export const LINE_START = /^(0|start|source|raw.*)$/i;
/** In a column of next stations, these end the line. */
export const LINE_END = 'end,exit,sink,out,done,finish,finished,finished goods,fg,shipping,customer';

/** Stations of a log that are where scrap goes. */
export const BINS = 'scrap,scrapped,scrap bin,reject,rejects,reject bin,waste,ausschuss';

/** Words in the header of a log's instants, and in that of its count of parts. */
export const CLOCK_WORDS =
  'ts,t,timestamp,time,datetime,clock,when,zeit,zeitstempel,zeitpunkt,horodatage,hora,时间,時刻';
/** In a header over dates. */
export const DATE_WORD = /dat[aeu]|da?t$|da[gy]|tag$|fecha|jour|^d[it]a?$|ymd|yymmdd|дата|日|날짜|일자/;
export const COUNT_WORDS =
  'counter,count,cnt,items,pieces,pcs,parts,units,cycles,strokes,produced,output,total,zahler,stuck,stueck,stuckzahler,compteur,contador,piezas,计数';

/** What a row of a visit marks, beside the words of the headers for a start and an end. */
export const EVENTS = {
  start: 's,b,enter,enters,load,loaded,arrive,arrived',
  end: 'f,e,c,leave,leaves,left,unload,unloaded,depart,departed',
  pause: 'suspend,suspended,pause,paused,hold,interrupt,interrupted,unterbrochen,unterbrechung',
  resume: 'resume,resumed,continue,continued,unhold,fortgesetzt,fortsetzung',
  abort: 'abort,aborted,ate abort,pi abort,cancel,cancelled,canceled,abbruch,abgebrochen',
  ignore: 'schedule,scheduled,assign,assigned,reassign,queued,queue,withdraw,autoskip,manualskip',
} as const;

/** Words and pairs of words in the name of a machine's state. The first meaning that has one counts. */
export const STATES = {
  starved:
    'starved,starving,starvation,starve,no part,no parts,no material,no infeed,no product,for part,for parts,for material,lack,upstream,materialmangel,mangel,manque,falta material,缺料',
  blocked:
    'blocked,blocking,blockage,backup,back up,tailback,outfeed full,output full,buffer full,downstream,stau,ruckstau,blockiert,bloque,bloqueado,saturation,堵料',
  setup:
    'setup,set up,changeover,change over,tool change,tooling,rusten,umrusten,einrichten,reglage,换型,段取り',
  off: 'power off,not scheduled,non scheduled,no shift,off shift,planned stop,lunch,weekend,schichtfrei',
  down: 'down,downtime,tool break,wire break,web break,broken,breakage,fault,faulted,failure,failed,breakdown,alarm,error,jam,jammed,repair,maintenance,stopped,stopping,stop,held,holding,unholding,hold,aborted,aborting,clearing,resetting,starting,interrupted,estop,emergency off,not aus,storung,stillstand,panne,arret,parada,paro,falla,falha,averia,guasto,故障,停机,停止',
  idle: 'idle,waiting,wait,standby,ready,suspended,suspending,unsuspending,complete,completed,completing,bereit,warten,leerlauf,attente,espera,待机',
} as const;

/** States that have their meaning only as a whole, such as the codes of SEMI E10. Unscheduled downtime is a stop. */
export const WHOLE_STATES = {
  running: 'prd',
  idle: 'sby',
  down: 'udt,sdt,break down',
  off: 'nst,unscheduled,unscheduled time,undefined',
  ignore: 'unavailable,no data,no signal,no connection,disconnected',
} as const;

/** Causes in a log of down time that are states of the machine, and no faults. */
export const NO_STOPS =
  'starved,starving,starvation,upstream,waiting upstream,blocked,blocking,downstream,waiting downstream,tailback,ruckstau,not scheduled,non scheduled,nst,no shift,off shift,weekend,schichtfrei';

/** These words mean time off only beside those of the second list. A coffee break is off, and a belt break is not. */
export const WEAKLY_OFF = 'off,break,pause,aus';
export const BESIDE_OFF =
  'coffee,tea,meal,rest,lunch,dinner,breakfast,morning,afternoon,night,shift,operator,staff,crew,team,union,smoke,short,long,planned,scheduled,on,at,in,for,time,machine,line,mode,power,powered,switched,turned,shut,day,duty,idle,stop,stopped,maschine,anlage,geplante';

/** The states of PackML (ISA-TR88.00.02), by their numbers. */
export const PACKML = [
  ...['Undefined', 'Clearing', 'Stopped', 'Starting', 'Idle', 'Suspended', 'Execute', 'Stopping', 'Aborting'],
  ...[
    'Aborted',
    'Holding',
    'Held',
    'Unholding',
    'Suspending',
    'Unsuspending',
    'Resetting',
    'Completing',
    'Complete',
  ],
];

/** In a log of states, these too name the machines. */
export const MACHINE_WORDS =
  'unit,device,node,module,source,plc,controller,cell,tool,machine,equipment,asset,station,gerat,aggregat,einheit,unite,unidad';
