import { expose } from 'comlink';
import evaluateAssignment from '../../../worker/thread.js';

expose(evaluateAssignment);
