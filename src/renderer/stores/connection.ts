import { ref } from 'vue'

export const isConnected = ref(true)
