import { computed, reactive } from 'vue'

/** The runs whose empty thumbnail is in sight. */
export const missingThumbnails = reactive(new Set<string>())

/** Each gets one try, so that a run that cannot be drawn does not hold up the rest. */
export const triedThumbnails = reactive(new Set<string>())

export const nextThumbnail = computed(() => [...missingThumbnails].find((id) => !triedThumbnails.has(id)))
