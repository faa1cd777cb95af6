import './language.ts'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import '../theme/base.css'
import App from './App.vue'
import { router } from './router.ts'
import { reportFailure } from '../stores/toasts.ts'
import { useDraft } from '../stores/draft.ts'
import { useSettings } from '../stores/settings.ts'

const app = createApp(App).use(createPinia()).use(router)
// A handler of an event may simply throw: the user is told here.
app.config.errorHandler = reportFailure

await Promise.all([useSettings().load(), useDraft().load(), router.isReady()]).catch(reportFailure)
app.mount('#app')
