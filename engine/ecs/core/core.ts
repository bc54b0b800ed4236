import { STAGES } from "../api/definitions.ts";
import type { Json, ServiceRequest } from "../api/ports.ts";
import { createClock, type Time } from "../api/time.ts";
import { Random } from "../../math/random.ts";
import type { Entity } from "../entity.ts";
import { describe, EcsError } from "../error.ts";
import { Disabled, OBSERVER, ONE_SHOT, RESOURCE_HOLDER } from "../schema/builtin.ts";
import type { FieldCell } from "../schema/field.ts";
import { ChildOf } from "../schema/relationship.ts";
import { Value } from "../schema/schema.ts";
import { Author, type RunScope, type Supervisor } from "./author.ts";
import { CoreBackend } from "./backend.ts";
import { Coroutines } from "./coroutines.ts";
import { Entities } from "./entities.ts";
import { EventLog } from "./event_log.ts";
import { Executor } from "./executor.ts";
import { ErrorReporter } from "./error_reporter.ts";
import type { RoutineInstance } from "./routine_instance.ts";
import { Lifecycle } from "./lifecycle.ts";
import { Observers } from "./observers.ts";
import { type TypeInfo, TypeRegistry } from "./type_registry.ts";
import { Relations } from "./relations.ts";
import { RoutineEntities } from "./routine_entities.ts";
import { Schedules } from "./schedules.ts";
import { TableStorage } from "./storage.ts";

const FIRST = STAGES.indexOf("first");
const UPDATE = STAGES.indexOf("update");

/** Work that the program does for any routine that asks. The input is not to be trusted. */
type Service = (input: unknown, charge: (fuel: number) => void) => Json;

/** Is told of every run of every routine. */
export interface RoutineProfiler {
  enter(instance: RoutineInstance): void;
  leave(instance: RoutineInstance): void;
}

/** All the state of one world. Its parts reach one another through it. */
export class Core {
  readonly program: Author = new Author("");
  readonly authors: Author[] = [this.program];
  /** On whose behalf the routine or command in hand runs. */
  scope: RunScope = this.program.scope;
  /** The innermost routine that is running. */
  current: RoutineInstance | undefined;
  /** Grows before and after each run, and dates changes. */
  changeTick = 2;
  /** How far the `"startup"` stage has got. */
  startup: "pending" | "running" | "done" = "pending";
  /** The ids that running routines have taken, to give back if a run is abandoned. */
  readonly allocations: Entity[] = [];
  profiler: RoutineProfiler | undefined;
  /** Is told before a spawned entity's component is inserted or, without `cells`, removed. */
  onChange: ((entity: Entity, info: TypeInfo, cells?: readonly FieldCell[]) => void) | undefined;
  /** For state that is kept beside the world. Each copies its own, and returns the function that puts it back. */
  readonly snapshotHooks: (() => () => void)[] = [];
  /** Grows when an author's code is replaced, which puts earlier snapshots out of date. */
  epoch = 0;
  instances: Set<RoutineInstance> = new Set();
  readonly logs: EventLog[] = [];
  readonly #services = new Map<string, Service>();
  readonly clock: ReturnType<typeof createClock> = createClock();
  readonly time: Time = this.clock.time;
  readonly entities: Entities = new Entities(this.program.scope);
  readonly types: TypeRegistry = new TypeRegistry(this);
  readonly storage: TableStorage = new TableStorage(this);
  readonly executor: Executor = new Executor(this);
  readonly lifecycle: Lifecycle = new Lifecycle(this);
  readonly relations: Relations = new Relations(this);
  readonly observers: Observers = new Observers(this);
  readonly routineEntities: RoutineEntities = new RoutineEntities(this);
  readonly schedules: Schedules = new Schedules(this);
  readonly coroutines: Coroutines;
  readonly errors: ErrorReporter;
  readonly backend: CoreBackend;
  /** The entity whose components are the resources. */
  readonly resourceHolder: Entity;
  /** Retired authors whose belongings are still to be removed. */
  readonly retiring: Author[] = [];

  constructor(readonly seed: number, onWarning: (message: string) => void) {
    this.errors = new ErrorReporter(onWarning);
    this.backend = new CoreBackend(this, this.time, new Random(seed));
    this.coroutines = new Coroutines(this);
    for (const schema of [ChildOf.schema, Disabled.schema, OBSERVER, ONE_SHOT]) this.types.of(schema);
    this.resourceHolder = this.allocate();
    this.lifecycle.spawn(this.resourceHolder, [new Value(RESOURCE_HOLDER, [])]);
  }

  allocate(): Entity {
    const entity = this.entities.allocate(this.scope);
    if (this.current) this.allocations.push(entity);
    return entity;
  }

  allocateMany(count: number): Entity[] {
    const entities = this.entities.allocateMany(this.scope, count);
    if (this.current) { for (const entity of entities) this.allocations.push(entity); }
    return entities;
  }

  /** Charges work to whoever the routine or command in hand belongs to. */
  charge(fuel: number): void {
    this.scope.author.supervisor?.charge(fuel);
  }

  /** Charges the mod that spawned the entity, if one did, for work that the entity caused. */
  chargeFor(entity: Entity, fuel: number): void {
    this.entities.scopeOf(entity)?.author.supervisor?.charge(fuel);
  }

  /** Grows with each system, command and restore, so that a cache can tell that the world may have changed. */
  get revision(): number {
    return this.executor.serial;
  }

  /** Adds members, built on the world's services, to the context of every routine that is added from now on. */
  extend(extras: (request: ServiceRequest) => object): void {
    this.backend.extras = extras((service, input) => this.request(service, input));
  }

  /** Provides a service. Mods can call it too, and pay what it charges. */
  provide(name: string, service: Service): void {
    this.#services.set(name, service);
  }

  logOf(info: TypeInfo, phase: number): EventLog {
    this.types.markHasListeners(info);
    if (!info.logs[phase]) this.logs.push(info.logs[phase] = new EventLog());
    return info.logs[phase];
  }

  request(name: string, input: unknown): Json {
    const service = this.#services.get(name);
    if (!service) throw new EcsError("missing", `Cannot call service ${describe(name)}: the world does not provide it`);
    return service(input, (fuel) => this.charge(fuel));
  }

  /** Admits an author whose work is metered and limited. */
  addAuthor(name: string, supervisor: Supervisor): Author {
    const author = new Author(name, supervisor);
    this.authors.push(author);
    return author;
  }

  /** Silences an author at once. Its entities and systems go when the work in hand is done. */
  retire(author: Author, onRetired?: () => void): void {
    if (author.retired) return;
    author.retired = true;
    this.retiring.push(author);
    onRetired?.();
    if (!this.executor.busy) this.executor.perform(() => {});
  }

  /** Ends all of an author's routines, and keeps its other entities for the code that comes in their place. */
  clearRoutinesOf(author: Author): void {
    this.epoch++;
    for (const info of this.types.all) {
      if (info.author === author) this.types.attach(info, { hooks: [], clone: undefined });
    }
    for (const entity of this.entities.of(author)) {
      if (this.routineEntities.get(entity)) this.routineEntities.end(entity);
    }
    this.#dropRoutines(author);
    this.executor.perform(() => {});
  }

  #dropRoutines(author: Author): void {
    this.schedules.removeAllOf(author);
    author.errorHandler = undefined;
    for (const instance of this.instances) if (instance.scope.author === author) instance.dispose();
  }

  /** Queues the removal of one retired author's belongings, and says whether there was one. */
  cleanUpRetired(): boolean {
    const author = this.retiring.shift();
    if (!author) return false;
    this.#dropRoutines(author);
    this.scope = author.scope;
    this.executor.followUp(this.entities.of(author).map((entity) => ({ op: "despawn", entity, quiet: true })));
    return true;
  }

  startUp(): void {
    this.checkIdle("start the world");
    if (this.startup !== "pending") return;
    this.startup = "running";
    try {
      this.schedules.run("startup");
    } finally {
      this.startup = "done";
    }
  }

  step(): void {
    const { schedules, time } = this;
    this.startUp();
    try {
      for (let stage = FIRST; stage < STAGES.length; stage++) {
        if (stage === UPDATE) this.coroutines.wake();
        schedules.runStage(stage);
      }
    } finally {
      for (const log of this.logs) log.trim(time.tick);
      this.clock.set(time.tick + 1);
    }
  }

  /** Refuses what can only happen between ticks. */
  checkIdle(action: string): void {
    if (this.executor.busy) throw new EcsError("access", `Cannot ${action} from inside one of its systems or commands`);
  }
}
