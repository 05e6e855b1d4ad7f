// Test files share a process, so none may leave its fake clock to the next.
import { afterEach, vi } from "vitest";

afterEach(() => void vi.useRealTimers());
