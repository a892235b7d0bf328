# A returnable-bottle line with made-up figures. Each machine has short stops and rare long ones.
name: bottling
stations:
  - name: unpacker
    rate: 1900/h # crates
    perPack: 20
    cv: 0
    stops: [{ name: jam, mtbf: 25min, mttr: 1min }, { name: fault, mtbf: 12h, mttr: 12min }]
  - name: washer
    rate: 34000/h
    cv: 0
    stops: [{ name: jam, mtbf: 40min, mttr: 80s }, { name: fault, mtbf: 16h, mttr: 25min }]
  - name: filler
    rate: 30000/h
    cv: 0
    scrap: 0.5%
    transit: 20s
    stops:
      - { name: burst, mtbf: 30min, between: { distribution: weibull, cv: 1.6 }, mttr: 50s }
      - { name: fault, mtbf: 10h, mttr: 15min, distribution: lognormal, cv: 1 }
  - name: labeller
    rate: 17000/h
    machines: 2
    cv: 0
    stops: [{ name: jam, mtbf: 15min, mttr: 45s }, { name: reel, everyParts: 20000, mttr: 2min }]
  - name: packer
    rate: 1800/h
    perPack: 20
    cv: 0
    stops: [{ name: jam, mtbf: 18min, mttr: 70s }, { name: fault, mtbf: 9h, mttr: 15min }]
  - name: palletiser
    rate: 50/h # pallets
    perPack: 800
    cv: 0
    stops: [{ name: jam, mtbf: 45min, mttr: 2min }]
perMetre: 80
buffers: [15m, 10m, 14m, 16m, 20m]
